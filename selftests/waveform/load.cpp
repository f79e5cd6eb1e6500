// SPDX-License-Identifier: MIT
// `epaper lut` on live panels: what it generates reaches the wire and the glass, on every chip.
//
// boot: --panel hink-e075a12,real-time --panel hink-e0154a79,real-time \
//       --panel hink-e027a16,real-time --panel hink-e0213a167,real-time \
//       --panel hink-e037a39,real-time,read --panel hink-e037a39,real-time,read,reading=uc8171c \
//       --panel gdey0154d67,real-time --panel gdey037t03,real-time
#include <cmath>

#include "harness/selftest.hpp"
#include "trace/trace.hpp"
#include "waveform/compile/registers.hpp"
#include "waveform/model/drive.hpp"
#include "waveform/source/source.hpp"

namespace {

using namespace epaper;
using namespace epaper::waveform;

void must(const std::string& command)
{
    const rig::Outcome outcome = rig::run(command);
    rig::expect(outcome.status == 0, command + ": " + outcome.output);
}

/// The last parameters of each command.
Registers sent_in(const std::string& wire)
{
    Registers sent;
    std::uint8_t opcode = 0;
    for (const trace::Event& event : trace::parse(wire).events) {
        if (event.kind == trace::Event::Kind::command)
            sent[opcode = event.opcode].clear();
        else if (event.kind == trace::Event::Kind::data)
            sent[opcode].insert(sent[opcode].end(), event.bytes.begin(), event.bytes.end());
    }
    return sent;
}

void expect_played(const rig::TestPanel& panel, const Waveform& waveform)
{
    Registers sent = sent_in(panel.take_trace());
    for (const auto& [opcode, bytes] : encode(waveform))
        rig::expect(sent[opcode] == bytes, fmt::format("register {:02x} on the wire", opcode));

    // Some chips add two idle frames. A loaded machine can only make the driver's figure longer.
    const auto planned_ms = std::lround(seconds_of(waveform) * 1000);
    const std::int64_t played_ms = panel.refreshes().back()["duration_ms"];
    const std::int64_t busy_ms = panel.number("last_busy_ms");
    rig::expect(
        played_ms >= planned_ms && played_ms <= planned_ms + 40 && busy_ms >= planned_ms * 3 / 4,
        fmt::format("{} ms planned, {} played, {} of BUSY", planned_ms, played_ms, busy_ms));
}

/// The test is the DRM master throughout, as a compositor would be.
void generated_waveform_plays(const rig::TestPanel& panel)
{
    const rig::Kms kms(panel.card());
    const bool has_accent = panel.panel().accent != Accent::none;
    const bool has_fast = panel.panel().chip != Chip::uc8159c;
    if (panel.get("controller") == "unknown")
        panel.set("check", "1");
    must(fmt::format("epaper lut new --controller {} --kind {}{} --drive-ms 220 --shakes 0 "
                     "--accent-ms 600 --accent-volts 5 --volts 15 --vcom -1.2 -o mine.toml && "
                     "epaper lut load mine.toml --device {}",
                     panel.get("controller"), has_accent ? "three-ink" : "full",
                     has_fast ? ",fast" : "", panel.card().string()));
    rig::expect_equal(panel.get("waveform"), "epaper/mine.bin", "the waveform");
    const Waveforms waveforms = read_source("mine.toml");

    const rig::Buffer buffer =
        kms.make_buffer({.format = has_accent ? DRM_FORMAT_C2 : DRM_FORMAT_R1});
    const auto show = [&](unsigned seed, bool accent, const Waveform& waveform) {
        const InkImage picture = rig::noise(kms.size(), seed, accent);
        buffer.paint(picture);
        panel.set("next_mode", word(waveform.kind));
        rig::expect_equal(kms.commit(buffer), 0, "the commit's errno");
        panel.wait_shown();
        rig::expect_glass(panel, picture);
        expect_played(panel, waveform);
    };
    show(1, has_accent, waveforms.front());
    show(2, false, waveforms.front());
    show(3, false, waveforms.back());

    panel.set("sleep_delay_ms", "0");
    rig::expect(rig::eventually([&] { return panel.status()["asleep"] == 1; }), "the panel sleeps");
    show(4, false, waveforms.back());
}

} // namespace

int main()
{
    rig::test_each_panel(
        "a generated waveform is on the wire, in BUSY and on the glass, and again after sleep",
        generated_waveform_plays);
    return rig::finish();
}
