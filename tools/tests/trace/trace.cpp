// SPDX-License-Identifier: MIT
#include "trace/trace.hpp"

#include <numeric>

#include "support/test.hpp"

namespace epaper::test {
namespace {

using namespace std::chrono_literals;
using Kind = trace::Event::Kind;

std::string rewrite(std::string_view text)
{
    const trace::Trace parsed = trace::parse(text);
    trace::Writer writer{parsed.panel};
    for (const trace::Event& event : parsed.events) {
        if (event.kind == Kind::reset)
            writer.reset();
        else if (event.kind == Kind::command)
            writer.command(event.opcode);
        else if (event.kind == Kind::data)
            writer.data(event.bytes);
        else if (event.kind == Kind::read)
            writer.read(event.count);
        else if (event.kind == Kind::delay)
            writer.delay(event.duration);
        else
            writer.wait(event.level);
    }
    return writer.take();
}

constexpr std::string_view clean = "# panel: gdey0154d67\n# trace-version: 1\nreset\ndelay 10\n"
                                   "cmd 4e\ndata 0a ff\ndelay 0.050\nwait 1\nread 2\n";

TEST_CASE("what is written reads back the same")
{
    CHECK(rewrite(clean) == clean);

    std::vector<std::uint8_t> bytes(256);
    std::iota(bytes.begin(), bytes.end(), 0);
    trace::Writer writer{"", "two\nlines\rcmd 30"};
    writer.command(0x24, bytes);
    const trace::Trace parsed = trace::parse(writer.text());
    REQUIRE(parsed.events.size() == 2);
    CHECK(parsed.events[1].bytes == bytes);
    CHECK(parsed.events[1].line == 4);
}

TEST_CASE("a trace reads the same however it was typed or saved")
{
    CHECK(rewrite("\xef\xbb\xbf#Panel:GDEY0154D67\r\n\r\n RESET # why\r\nDelay\t1e1\r\nCMD 0x4E\r\n"
                  "data A\r\n# between\r\ndata  FF \r\ndelay .05\r\nwait 1\r\nread 2") == clean);
    std::string utf16 = "\xff\xfe";
    for (const char c : clean)
        utf16 += {c, '\0'};
    CHECK(rewrite(utf16) == clean);
}

TEST_CASE("a bad line is refused with its number and cause")
{
    const std::initializer_list<std::pair<std::string, std::string_view>> cases{
        {"jump", "'jump' is not reset"},
        {"cmd", "expected a byte"},
        {"cmd 123", "not '123'"},
        {"cmd 12 34", "unexpected '34'"},
        {"data", "expected a byte"},
        {"data 00 -1", "not '-1'"},
        {"read 65537", "0 to 65536 bytes"},
        {"delay -1", "milliseconds"},
        {"delay nan", "milliseconds"},
        {"delay 1e99", "milliseconds"},
        {"wait 2", "0 or 1"},
        {"# trace-version: 2", "version 2 trace"},
        {"# trace-version: soon", "not a trace version"},
    };
    for (const auto& each : cases) {
        const std::string error = error_of([&] { trace::parse("\n" + each.first, "t"); });
        INFO(error);
        CHECK(error.starts_with("t:2: "));
        CHECK(contains(error, each.second));
    }
}

} // namespace
} // namespace epaper::test
