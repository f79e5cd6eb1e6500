// SPDX-License-Identifier: MIT
#include <sys/resource.h>

#include <csignal>

#include "core/file.hpp"
#include "core/text.hpp"
#include "epaper/ink_image.hpp"
#include "epaper/panel.hpp"
#include "support/test.hpp"

using namespace epaper;
using namespace epaper::test;
using namespace std::string_view_literals;
namespace fs = std::filesystem;

TEST_CASE("text reads the same however it was saved")
{
    for (const std::string_view saved :
         {"a°\nb\n"sv, "\xef\xbb\xbf\x61°\r\nb\r\n"sv, "a\xb0\rb\r"sv,
          "\xff\xfe\x61\0\xb0\0\r\0\n\0b\0\n\0"sv, "\xfe\xff\0a\0\xb0\0\n\0b\0\n"sv,
          "a\0\xb0\0\n\0b\0\n\0"sv})
        CHECK(decode_text(saved, "file") == "a°\nb\n");
    CHECK(decode_text("", "file").empty());
    CHECK(error_of([] { decode_text("\x89PNG\0\0"sv, "x.png"); }) == "x.png: not a text file");
}

TEST_CASE("panels are found as people type them, and an unknown name gets the nearest")
{
    CHECK(find_panel("HINK-E0213A167").size == Size{122, 250});
    CHECK(find_panel("holitech,hink-e027a16").accent == Accent::yellow);
    for (const Panel& panel : panels()) {
        std::string spelling(panel.name);
        std::erase(spelling, '-');
        CHECK(find_panel(spelling).name == panel.name);
        CHECK(contains(error_of([&] { find_panel(spelling + '9'); }), panel.name));
    }
    CHECK(find_chip("UC8171c") == Chip::uc8171c);
}

TEST_CASE("packing puts the leftmost pixel in the top bits and pads with white")
{
    InkImage image({10, 1}, Ink::black);
    image.at(0, 0) = Ink::white;
    image.at(2, 0) = Ink::accent;
    CHECK(pack_r1(image) == std::vector<std::uint8_t>{0x80, 0x3f});
    CHECK(pack_c2(image) == std::vector<std::uint8_t>{0x48, 0x00, 0x05});
}

TEST_CASE("writing follows a link and keeps permissions")
{
    const TempDir dir;
    write_file(dir / "real", "old");
    fs::permissions(dir / "real", fs::perms::owner_all);
    fs::create_symlink("real", dir / "link");
    write_file(dir / "link", "new");
    CHECK(fs::is_symlink(dir / "link"));
    CHECK(read_file(dir / "real") == "new");
    CHECK(fs::status(dir / "real").permissions() == fs::perms::owner_all);
}

TEST_CASE("a write that fails half way leaves the old file and no litter")
{
    const TempDir dir;
    write_file(dir / "out", "old");
    rlimit before{};
    getrlimit(RLIMIT_FSIZE, &before);
    const rlimit small{100, before.rlim_max};
    std::signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &small);
    const std::string message = error_of([&] { write_file(dir / "out", std::string(200, 'x')); });
    setrlimit(RLIMIT_FSIZE, &before);
    CHECK(contains(message, "out: File too large"));
    CHECK(read_file(dir / "out") == "old");
    CHECK(std::distance(fs::directory_iterator(dir.path()), {}) == 1);
}

TEST_CASE("a wrong output is known beforehand, in the words that writing would use")
{
    const TempDir dir;
    write_file(dir / "file", "old");
    fs::create_symlink("nowhere/file", dir / "link");
    for (const fs::path& wrong : {dir.path(), dir / "nowhere/x", dir / "nowhere/", dir / "file/x",
                                  dir / "link", fs::path{}}) {
        const std::string message = error_of([&] { require_writable(wrong); });
        CHECK(!message.empty());
        CHECK(message == error_of([&] { write_file(wrong, "new"); }));
    }
    for (const fs::path& right : {dir / "file", dir / "new", fs::path("/dev/null"), fs::path("-")})
        CHECK_NOTHROW(require_writable(right));
}

TEST_CASE("reading names the file and the cause")
{
    const TempDir dir;
    CHECK(contains(error_of([&] { read_file(dir / "gone"); }), "gone: No such file"));
    CHECK(contains(error_of([&] { read_file(dir.path()); }), "Is a directory"));
    CHECK(contains(error_of([] { read_file("/dev/zero", 4096); }), "limit of 4 KiB"));
}
