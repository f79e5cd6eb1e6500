// SPDX-License-Identifier: MIT
// What the drivers of Waveshare, Pimoroni and GxEPD2 send must give the pictures they were asked
// for.
#include <cstring>
#include <map>
#include <numeric>
#include <set>

#include "epaper/ink_png.hpp"
#include "sim/script.hpp"

using namespace epaper;
using namespace epaper::test;

namespace {

/// A vendor's own slip, as its catalogue lists it.
struct Slip {
    /// Where the picture lands. Pixels that this moves off the glass are not compared.
    int right = 0, down = 0;
    /// No reading of the chip gives the picture.
    bool lost = false;
    /// The error that it makes.
    std::string_view error{};
};

Slip slip_of(std::string_view folder, std::string_view mode)
{
    static const std::map<std::string, Slip, std::less<>> slips{
        {"gxepd2/gde0213b1/partial", {.lost = true}},
        {"waveshare/epd10in85/partial", {.lost = true}},
        {"waveshare/epd2in9d/partial", {.lost = true}},
        {"waveshare/epd3in97/partial", {.lost = true}},
        // Each refresh is sent twice, without a wait.
        {"waveshare/epd4in2/partial", {.error = "lost-refresh"}},
        // The row counter starts at the wrong end.
        {"waveshare/epd3in97", {.down = -1}},
        {"waveshare/epd4in26", {.down = -1}},
        {"waveshare/epd5in0", {.down = -1}},
        {"waveshare/epd7in5_HD", {.down = -1}},
        // It also loses a row, and so leaves one unwritten.
        {"waveshare/epd2in66", {.down = -2, .error = "undefined-ram"}},
        // Column x goes to 122 - x, not 121 - x.
        {"waveshare/epd2in13_V2", {.right = -1}},
    };
    auto found = slips.find(fmt::format("{}/{}", folder, mode));
    if (found == slips.end())
        found = slips.find(folder);
    return found != slips.end() ? found->second : Slip{};
}

/// The panel that a folder of traces was recorded for.
const Panel& panel_of(const std::string& folder)
{
    static const std::map<std::string, std::string> twins{
        {"gxepd2/acep565", "epd5in65f"},
        {"gxepd2/acep730", "epd7in3f"},
        {"gxepd2/gdew075z08-uc8179", "gdew075z08"},
        {"gxepd2/gdem029t94-v2", "epd2in9-v2"},
        {"gxepd2/waveshare-3in0g", "epd3in0g"},
        {"gxepd2/waveshare-4in37g", "epd4in37g"}};
    std::string name = folder.substr(folder.find('/') + 1);
    std::replace(name.begin(), name.end(), '_', '-');
    if (twins.contains(folder))
        return find_panel(twins.at(folder));
    return find_panel(folder.starts_with("inky/") ? "inky-" + name : name);
}

long wrong_pixels(const InkImage& glass, const InkImage& picture, const Slip& slip)
{
    long wrong = 0;
    for (int y = -slip.down; y < picture.height(); ++y) {
        const std::span<const Ink> wanted = picture.row(y).subspan(-slip.right);
        const std::span<const Ink> shown = glass.row(y + slip.down).first(wanted.size());
        if (std::memcmp(wanted.data(), shown.data(), wanted.size()) != 0)
            wrong += std::inner_product(wanted.begin(), wanted.end(), shown.begin(), 0L,
                                        std::plus{}, std::not_equal_to{});
    }
    return wrong;
}

void check_trace(const std::filesystem::path& file, const std::string& folder,
                 const std::string& mode)
{
    INFO(folder, "/", mode);
    const Slip slip = slip_of(folder, mode);
    const Panel& panel = panel_of(folder);
    sim::Simulator simulator{panel};
    simulator.finish(sim::replay(trace::load(file), simulator));
    const std::string drawing = mode == "older" ? "full" : mode;
    const InkImage picture =
        read_ink_png(file.parent_path() / (drawing + ".png"), sim::glass_inks(panel));
    CHECK((wrong_pixels(simulator.glass(), picture, slip) != 0) == slip.lost);
    if (slip.lost)
        return;

    std::set<std::string_view> errors;
    for (const sim::Finding& finding : simulator.findings())
        if (finding.severity == sim::Severity::error)
            errors.insert(finding.rule);
    CHECK(join(std::vector(errors.begin(), errors.end())) == std::string(slip.error));
}

} // namespace

TEST_CASE("every vendor's trace gives its picture with no error, but for the slips that are listed")
{
    const auto top = shared_data("panels");
    if (!top)
        return;
    int count = 0;
    for (const auto& entry : std::filesystem::recursive_directory_iterator{*top}) {
        const std::filesystem::path& file = entry.path();
        if (file.extension() != ".gz")
            continue;
        check_trace(file, file.parent_path().lexically_relative(*top).string(),
                    file.stem().stem().string());
        ++count;
    }
    CHECK(count >= 352);
}
