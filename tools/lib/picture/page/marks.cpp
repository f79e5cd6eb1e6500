// SPDX-License-Identifier: MIT
#include "picture/page/marks.hpp"

#include <cmath>
#include <map>

#include "picture/inks/colour.hpp"

namespace epaper::picture {
namespace {

constexpr std::array channels{&Rgb::r, &Rgb::g, &Rgb::b};
constexpr std::array weights{3, 6, 1};

/// The way that pixels lean from their ground. A sum sees through both JPEG's smeared colour and
/// the fringes of subpixel text.
class Lean {
public:
    void add(Rgb colour, Rgb ground)
    {
        for (int i = 0; i < 3; ++i)
            sums_[i] += colour.*channels[i] - ground.*channels[i];
    }

    /// The colour that lies this way from `ground`, at a contrast of `strength`.
    Rgb follow(Rgb ground, int strength) const
    {
        const auto [r, g, b] = sums_;
        const std::int64_t length =
            std::max({std::abs(77 * r + 150 * g + 29 * b) / 256, std::abs(r) / 2, std::abs(g) / 2,
                      std::abs(b) / 2, std::int64_t{1}});
        for (int i = 0; i < 3; ++i)
            ground.*channels[i] = static_cast<std::uint8_t>(std::clamp<std::int64_t>(
                ground.*channels[i] + sums_[i] * strength / length, 0, 255));
        return ground;
    }

private:
    std::array<std::int64_t, 3> sums_{};
};

} // namespace

Marks::Marks(const Layout& layout)
    : layout_(layout), strengths_(layout.size, 0), depths_(layout.size, 0), covers_(layout.size, 0)
{
    for (int value = 0; value < 256; ++value) {
        const auto linear = static_cast<int>(std::lround(1020 * linear_from_srgb()[value]));
        tones_[value] = layout.canvas.was_shrunk ? linear : 4 * value;
    }
    Mask marked(layout.size);
    (~(layout.bare | layout.pictures)).for_each([&](int x, int y) {
        const int owner = layout.owner.at(x, y);
        if (owner == no_fill || layout.fills[owner].region.area == 0)
            return;
        marked.set(x, y, true);
        const Rgb colour = layout.canvas.at(x, y);
        const Rgb ground = layout.ground.at(x, y);
        strengths_.at(x, y) = static_cast<std::uint8_t>(contrast(colour, ground));
        for (int i = 0; i < 3; ++i)
            depths_.at(x, y) +=
                weights[i] * std::abs(tones_[colour.*channels[i]] - tones_[ground.*channels[i]]);
    });
    marked.for_each([this](int x, int y) {
        covers_.at(x, y) = static_cast<std::int16_t>(measure_cover(x, y));
    });
    for (Region& region : regions_of(marked))
        marks_.push_back(describe(std::move(region)));
    find_labels();
}

Point Marks::strongest_near(int x, int y, int radius) const
{
    Point strongest{x, y};
    int most = depths_.at(x, y);
    for_each_in(padded({x, y, 1, 1}, radius), layout_.size, [&](int u, int v) {
        if (depths_.at(u, v) > most && layout_.owner.at(u, v) == layout_.owner.at(x, y)) {
            most = depths_.at(u, v);
            strongest = {u, v};
        }
    });
    return strongest;
}

/// The strongest pixel nearby is taken for wholly covered, so pale and thin strokes stay whole.
int Marks::measure_cover(int x, int y) const
{
    const Point peak = strongest_near(x, y, 2);
    const int strength = strengths_.at(peak.x, peak.y);
    if (strength < legible_contrast)
        return 0;
    // Ringing reaches further than a soft edge does.
    if (3 * strength < 255) {
        const Point further = strongest_near(x, y, 5);
        if (3 * strength < strengths_.at(further.x, further.y))
            return 0;
    }
    int along = 0;
    int length = 0;
    for (int i = 0; i < 3; ++i) {
        const int ground = tones_[layout_.ground.at(x, y).*channels[i]];
        const int full = tones_[layout_.canvas.at(peak.x, peak.y).*channels[i]] - ground;
        along += weights[i] * full * (tones_[layout_.canvas.at(x, y).*channels[i]] - ground);
        length += weights[i] * full * full;
    }
    return static_cast<int>(std::clamp<std::int64_t>(
        std::int64_t{whole_cover} * along / std::max(length, 1), 0, whole_cover));
}

int Marks::sharpened_cover(int x, int y) const
{
    const int own = cover(x, y);
    const auto beside = [&](int dx, int dy) {
        return is_inside(layout_.size, x + dx, y + dy) ? cover(x + dx, y + dy) : own;
    };
    int ridge = 0;
    int valley = 0;
    for (const Point way : {Point{1, 0}, {0, 1}}) {
        const auto [low, high] = std::minmax({beside(way.x, way.y), beside(-way.x, -way.y)});
        ridge = std::max(ridge, own >= high ? own - (low + high) / 2 : 0);
        valley = std::max(valley, own < low ? (low + high) / 2 - own : 0);
    }
    // Font renderers embolden small text a little, which a page drawn larger has not had.
    const int bolder = layout_.canvas.was_shrunk ? 24 : 12;
    return own + (5 * ridge - 6 * valley) / 10 + bolder;
}

bool Marks::is_on_rule(int x, int y) const
{
    // Longer than a JPEG block, within which ringing can be straight too.
    constexpr int shortest = 10;
    constexpr int palest_line = 64;
    const int own = strengths_.at(x, y);
    const auto strength = [&](int u, int v) {
        return is_inside(layout_.size, u, v) ? strengths_.at(u, v) : 0;
    };
    const auto run = [&](int dx, int dy) {
        int length = 1;
        while (length < shortest && std::abs(strength(x + dx * length, y + dy * length) - own) <= 2)
            ++length;
        return length;
    };
    const auto is_crest = [&](int dx, int dy) {
        return own > strength(x - dx, y - dy) && own >= strength(x + dx, y + dy) &&
               own > std::max(strength(x - 2 * dx, y - 2 * dy), strength(x + 2 * dx, y + 2 * dy));
    };
    return own < palest_line && ((is_crest(0, 1) && run(1, 0) + run(-1, 0) > shortest) ||
                                 (is_crest(1, 0) && run(0, 1) + run(0, -1) > shortest));
}

Rgb Marks::colour_near(int x, int y) const
{
    Lean lean;
    for_each_in(padded({x, y, 1, 1}, 2), layout_.size, [&](int u, int v) {
        if (cover(u, v) > 0)
            lean.add(layout_.canvas.at(u, v), layout_.ground.at(u, v));
    });
    const Point peak = strongest_near(x, y, 2);
    return lean.follow(layout_.ground.at(x, y), strengths_.at(peak.x, peak.y));
}

Mark Marks::describe(Region region) const
{
    Mark mark;
    Lean lean;
    Point peak{region.runs[0].begin, region.runs[0].y};
    int steepest = 0;
    int votes = 0;
    Rect covered;
    region.for_each([&](int x, int y) {
        if (cover(x, y) > 0)
            lean.add(layout_.canvas.at(x, y), layout_.ground.at(x, y));
        if (depths_.at(x, y) > depths_.at(peak.x, peak.y))
            peak = {x, y};
        for (const Point way : four_ways)
            if (is_inside(layout_.size, x + way.x, y + way.y))
                steepest =
                    std::max(steepest, strengths_.at(x, y) - strengths_.at(x + way.x, y + way.y));
        mark.fill = votes == 0 ? layout_.owner.at(x, y) : mark.fill;
        votes += layout_.owner.at(x, y) == mark.fill ? 1 : -1;
        if (2 * cover(x, y) >= whole_cover)
            covered = joined(covered, {x, y, 1, 1});
    });
    const int strength = strengths_.at(peak.x, peak.y);
    mark.colour = lean.follow(layout_.ground.at(peak.x, peak.y), strength);
    mark.is_thick = 2 * region.count_in(layout_.strokes) > region.area;

    const int length = long_side(covered);
    const bool is_thin = length > 8 * short_side(covered) ||
                         (length > 128 && 5 * region.area < covered.width * covered.height);
    if (length == 0)
        mark.kind = Mark::Kind::faint;
    else if (5 * steepest < strength)
        mark.kind = Mark::Kind::blur;
    else if (length > 32 && is_thin)
        mark.kind = Mark::Kind::line;
    mark.region = std::move(region);
    mark.region.box = length == 0 ? mark.region.box : covered;
    return mark;
}

void Marks::find_labels()
{
    // A space is about half as wide as the letters are high.
    Mask lettered(layout_.size);
    for (const Mark& mark : marks_)
        if (mark.kind == Mark::Kind::letter)
            lettered.set(
                padded(mark.region.box, std::clamp(short_side(mark.region.box) / 3, 3, 12)));
    Plane<int> groups(layout_.size, 0);
    int group = 0;
    for (const Region& region : regions_of(lettered)) {
        region.for_each([&](int x, int y) { groups.at(x, y) = group; });
        ++group;
    }
    std::map<std::pair<int, int>, std::vector<Mark*>> members;
    for (Mark& mark : marks_)
        if (mark.kind == Mark::Kind::letter)
            members[{groups.at(mark.region.box.x, mark.region.box.y), mark.fill}].push_back(&mark);

    for (auto& [key, letters] : members) {
        Label& label = labels_.emplace_back(Label{.fill = key.second});
        // Small letters tell their colour poorly, so they take that of a large one like them.
        std::ranges::stable_sort(letters, std::greater{},
                                 [](const Mark* mark) { return mark->region.area; });
        const Rgb ground = layout_.fills[label.fill].colour;
        const Mark& first = *letters[0];
        for (Mark* letter : letters) {
            const Rect box = letter->region.box;
            Lean lean;
            lean.add(letter->colour, ground);
            if (contrast(lean.follow(ground, contrast(first.colour, ground)), first.colour) <
                legible_contrast) {
                letter->colour = first.colour;
                letter->is_thick = first.is_thick;
            }
            label.box = joined(label.box, box);
            label.letters += std::max(long_side(box) / std::max(short_side(box), 8), 1);
            label.lightness +=
                luma(letter->colour) > luma(ground) ? letter->region.area : -letter->region.area;
        }
    }
}

} // namespace epaper::picture
