// SPDX-License-Identifier: MIT
// Whatever a client does, the glass ends up as its last frame.
// Usage: driver-property [ROUNDS [SEED]]
//
// boot: --timeout 3600 $(driver/support/every-reading)
#include <algorithm>
#include <atomic>
#include <mutex>
#include <random>

#include "sim/reading.hpp"
#include "support/support.hpp"

namespace rig {
namespace {

enum class Move : std::uint8_t { plain, force_full, force_fast, sleep, burst, shade, border };

class Wanderer {
public:
    Wanderer(const TestPanel& panel, unsigned seed) : panel_(panel), client_(panel), random_(seed)
    {
        buffers_ = {client_.buffer, client_.kms.make_buffer()};
        if (panel.panel().greys)
            panel.set("greys", "on");
        if (has_shades(panel))
            buffers_.push_back(client_.kms.make_buffer({.format = DRM_FORMAT_R1}));
        client_.picture = noise(client_.kms.size(), seed);
    }

    /// The stale-plane trap: full A, partial B, partial A.
    void there_and_back()
    {
        client_.start();
        const Rect block = client_.poke();
        client_.show();
        client_.invert(block);
        const Fields refresh = client_.show();
        if (has_fast_mode(panel_))
            expect_flash_free(refresh);
    }

    /// Every move once, in a random order.
    void round()
    {
        using enum Move;
        std::array moves{plain, plain, force_full, force_fast, sleep, burst, shade, border};
        std::shuffle(moves.begin(), moves.end(), random_);
        for (const Move move : moves) {
            history_ += fmt::format(" {}", static_cast<int>(move));
            step(move);
        }
    }

    const std::string& history() const { return history_; }

private:
    int below(int limit) { return static_cast<int>(random_() % static_cast<unsigned>(limit)); }

    /// Often an edge, or near where a coordinate outgrows a byte.
    int coordinate(int size)
    {
        const std::array awkward{0, size - 1, 7, 8, 248, 255, 256, 280};
        return below(2) == 0 ? below(size) : awkward[below(awkward.size())] % size;
    }

    Rect rectangle()
    {
        const Size size = client_.picture.size();
        const int reach = below(4) == 0 ? 1000 : 40;
        const int x = coordinate(size.width);
        const int y = coordinate(size.height);
        const int x2 = std::clamp(x + below(2 * reach) - reach, 0, size.width - 1);
        const int y2 = std::clamp(y + below(2 * reach) - reach, 0, size.height - 1);
        return {std::min(x, x2), std::min(y, y2), std::abs(x - x2) + 1, std::abs(y - y2) + 1};
    }

    void draw(bool with_shade)
    {
        std::vector<Rect> damage;
        // A colour or grey that lingered would keep every later refresh a full one.
        if (shaded_ && below(2) == 0) {
            fill(client_.picture, *shaded_, Ink::white);
            damage.push_back(*std::exchange(shaded_, std::nullopt));
        }
        for (int count = 1 + below(3); count > 0; --count) {
            damage.push_back(rectangle());
            if (below(3) == 0)
                fill(client_.picture, damage.back(), static_cast<Ink>(below(2)));
            else
                client_.invert(damage.back());
        }
        if (with_shade && !shaded_) {
            shaded_ = damage.back();
            const int shades = static_cast<int>(panel_.inks().size()) - 2;
            fill(client_.picture, *shaded_, static_cast<Ink>(2 + below(shades)));
        }
        send(below(4) == 0 ? std::vector<Rect>{} : damage);
    }

    void send(const std::vector<Rect>& damage)
    {
        const auto way = below(4);
        if (way == 0 && (!shaded_ || client_.buffer.layout().format != DRM_FORMAT_R1)) {
            client_.buffer.paint(client_.picture, panel_.inks());
            expect_equal(client_.kms.dirty(client_.buffer, damage), 0, "DirtyFB's errno");
            return;
        }
        client_.buffer = buffers_[below(shaded_ ? 2 : static_cast<int>(buffers_.size()))];
        client_.commit(damage);
    }

    void step(Move move)
    {
        if (move == Move::force_full)
            panel_.set("next_mode", "full");
        if (move == Move::force_fast && has_fast_mode(panel_))
            panel_.set("next_mode", "fast");
        if (move == Move::sleep)
            doze(panel_);
        // A refusal leaves the border as it was.
        if (move == Move::border)
            panel_.try_set("border", below(2) == 0 ? "white" : "black");
        if (move == Move::burst)
            draw(false);
        draw(move == Move::shade && has_shades(panel_));
        client_.verify();
        expect_equal(panel_.status().text("border"), panel_.get("border"), "the border");
    }

    const TestPanel& panel_;
    Client client_;
    std::mt19937 random_;
    std::vector<Buffer> buffers_;
    std::optional<Rect> shaded_;
    std::string history_;
};

void expect_every_doubt_played()
{
    const std::vector<TestPanel> boot = TestPanel::all();
    for (const TestPanel& panel : boot) {
        const std::string name{panel.panel().name};
        for (const epaper::sim::Reading& reading : epaper::sim::readings(panel.panel())) {
            const bool played = std::ranges::any_of(boot, [&](const TestPanel& each) {
                return each.panel().chip == panel.panel().chip &&
                       contains(option(each, "reading").value_or("default"), reading.name);
            });
            expect(played, fmt::format("the chip of {} with {} in the boot", name, reading.name));
        }
    }
}

void wander(const TestPanel& panel, std::int64_t rounds, unsigned seed)
{
    // With all of them at once, a large frame would outlast the test's patience on a slow kernel.
    static std::array<std::mutex, 6> turns;
    static std::atomic<std::size_t> arrivals;
    const std::scoped_lock turn{turns[arrivals++ % turns.size()]};

    for (const char c : panel.spec())
        seed = seed * 31 + static_cast<unsigned char>(c);
    Wanderer wanderer{panel, seed};
    try {
        wanderer.there_and_back();
        for (; rounds > 0; --rounds)
            wanderer.round();
    } catch (const std::exception& error) {
        fail(fmt::format("{}, after the moves{}", error.what(), wanderer.history()));
    }
}

} // namespace
} // namespace rig

int main(int argc, char** argv)
{
    using namespace rig;
    const auto rounds = argc > 1 ? to_integer(argv[1]) : 1;
    const auto seed = static_cast<unsigned>(argc > 2 ? to_integer(argv[2]) : 1);
    test("the boot has every reading of its chips", expect_every_doubt_played);
    test_panels(fmt::format("the glass equals the last frame ({} rounds, seed {})", rounds, seed),
                [&](const TestPanel& panel) { wander(panel, rounds, seed); });
    return finish();
}
