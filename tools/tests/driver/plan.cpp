// SPDX-License-Identifier: MIT
#include "driver/bench.hpp"
#include "support/test.hpp"

using namespace epaper::test;

namespace {

/// A small change to a known glass, with everything at its default.
struct Scene {
    explicit Scene(std::string_view panel, std::string_view options = "") : bench(panel, options)
    {
        now.board = &bench.board;
        now.chip = bench.board.chip;
    }

    void add(epaper_waveform_kind kind, int inks, int min_celsius, int max_celsius)
    {
        custom.waveforms[custom.count++].entry = {u8(kind), u8(inks), s8(min_celsius),
                                                  s8(max_celsius)};
        now.custom = &custom;
    }

    epaper_plan plan() const { return epaper_plan_refresh(&now, &policy); }
    epaper_kind kind() const { return plan().kind; }

    Bench bench;
    epaper_policy& policy = bench.request.policy;
    epaper_waveform_set custom{};
    epaper_situation now{
        .glass_known = true, .changed_pixels = 1, .temperature = EPAPER_NO_TEMPERATURE};
};

} // namespace

TEST_CASE("auto turns full at each limit, and fast skips the limits")
{
    Scene scene("gdey0154d67");
    scene.now.since_full = 9;
    scene.now.changed_pixels = 20000;
    CHECK(scene.kind() == EPAPER_KIND_FAST);
    SUBCASE("count")
    {
        scene.now.since_full = 10;
    }
    SUBCASE("share")
    {
        scene.now.changed_pixels = 20001;
    }
    SUBCASE("cold")
    {
        scene.now.temperature = 9999;
    }
    SUBCASE("hot")
    {
        scene.now.temperature = 41000;
    }
    CHECK(scene.kind() == EPAPER_KIND_FULL);

    scene.policy.mode = EPAPER_MODE_FAST;
    CHECK(scene.kind() == EPAPER_KIND_FAST);
    scene.policy = {
        .fast_limit = 0, .full_percent = 100, .fast_min_celsius = 0, .fast_max_celsius = 41};
    CHECK(scene.kind() == EPAPER_KIND_FAST);
}

TEST_CASE("fast is never used on unknown glass or with accent ink")
{
    Scene scene("hink-e0154a79");
    scene.add(EPAPER_WAVEFORM_FAST, 2, 0, 40);
    scene.policy.mode = EPAPER_MODE_FAST;
    CHECK(scene.kind() == EPAPER_KIND_FAST);
    SUBCASE("unknown")
    {
        scene.now.glass_known = false;
    }
    SUBCASE("accent")
    {
        scene.now.accent = true;
    }
    CHECK(scene.kind() == EPAPER_KIND_FULL);
    CHECK(scene.plan().waveform == nullptr);
}

TEST_CASE("windows are sent only where they are allowed")
{
    const auto kind_of = [](std::string_view panel, std::string_view options) {
        Scene scene(panel, options);
        scene.now.layout = EPAPER_LAYOUT_INKS;
        return scene.kind();
    };
    CHECK(kind_of("hink-e037a39", "") == EPAPER_KIND_WINDOW);
    CHECK(kind_of("hink-e075a12", "") == EPAPER_KIND_FULL);
    CHECK(kind_of("hink-e075a12", "fast") == EPAPER_KIND_WINDOW);
    CHECK(kind_of("hink-e027a16", "") == EPAPER_KIND_FULL);
    CHECK(kind_of("hink-e027a16", "fast") == EPAPER_KIND_WINDOW);
    CHECK(kind_of("hink-e027a16", "fast vendor-init") == EPAPER_KIND_FULL);
}

TEST_CASE("each panel names what its fast mode lacks")
{
    const auto needs = [](std::string_view panel, std::string_view options) {
        const Bench bench(panel, options);
        return epaper_fast_needs(&bench.board, bench.board.chip, nullptr);
    };
    CHECK(needs("gdey037t03", "") == EPAPER_NEEDS_NOTHING);
    CHECK(needs("hink-e075a12", "fast") == EPAPER_NEEDS_IMPOSSIBLE);
    CHECK(needs("hink-e0213a167", "") == EPAPER_NEEDS_OPTION);
    CHECK(needs("hink-e037a39", "fast") == EPAPER_NEEDS_CONTROLLER);
    CHECK(needs("hink-e037a39", "fast controller") == EPAPER_NEEDS_VCOM);
    CHECK(needs("hink-e037a39", "fast controller vcom") == EPAPER_NEEDS_NOTHING);
    CHECK(needs("hink-e027a16", "fast") == EPAPER_NEEDS_VCOM);
    CHECK(needs("hink-e027a16", "fast vcom") == EPAPER_NEEDS_NOTHING);
}

TEST_CASE("a user's full waveform is chosen by temperature and inks, else the factory's")
{
    Scene scene("hink-e0154a79");
    scene.add(EPAPER_WAVEFORM_FULL, 3, -10, -1);
    scene.add(EPAPER_WAVEFORM_FULL, 2, 0, 30);
    CHECK(scene.plan().waveform == &scene.custom.waveforms[1]);
    scene.now.temperature = -500;
    CHECK(scene.plan().waveform == &scene.custom.waveforms[0]);
    scene.now.temperature = 31000;
    CHECK(scene.plan().waveform == nullptr);
    scene.now.temperature = 20000;
    scene.now.accent = true;
    CHECK(scene.plan().waveform == nullptr);
}
