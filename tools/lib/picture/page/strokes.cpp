// SPDX-License-Identifier: MIT
#include "picture/page/strokes.hpp"

#include <cmath>

#include "picture/page/contrast.hpp"

namespace epaper::picture {
namespace {

struct Peak {
    int x;
    int y;
    int depth;
    int opposite; ///< The greatest depth on the other side of the ground.
};

/// The deepest pixel within a soft edge's reach, on the same side of the ground.
Peak peak_near(const Plane<std::int16_t>& depths, int x, int y)
{
    constexpr int radius = figures::soft_edge;
    const auto sign = static_cast<std::int16_t>(depths.at(x, y) < 0 ? -1 : 1);
    // Eight columns, so that compilers take each row in one vector.
    std::array<std::int16_t, 8> highs{};
    std::array<std::int16_t, 8> lows{};
    for (int v = y - radius; v <= y + radius; ++v) {
        const std::int16_t* const row = &depths.at(x - radius, v);
        for (int i = 0; i < 8; ++i) {
            const auto depth = static_cast<std::int16_t>(sign * row[i]);
            highs[i] = std::max(highs[i], depth);
            lows[i] = std::min(lows[i], depth);
        }
    }
    const auto* const high = std::max_element(highs.begin(), highs.begin() + 2 * radius + 1);
    Peak peak{x - radius + static_cast<int>(high - highs.begin()), y - radius, sign * *high,
              *std::min_element(lows.begin(), lows.begin() + 2 * radius + 1)};
    while (depths.at(peak.x, peak.y) != peak.depth)
        ++peak.y;
    return peak;
}

/// Tests a pixel of the run and its neighbour outside, at each end and above and below its middle.
template <typename Test>
bool any_side(Run run, Test test)
{
    const auto [y, begin, end] = run;
    const int middle = (begin + end) / 2;
    return test(begin, y, begin - 1, y) || test(end - 1, y, end, y) ||
           test(middle, y, middle, y - 1) || test(middle, y, middle, y + 1);
}

} // namespace

void Lean::add(Rgb colour, Rgb ground)
{
    for (int i = 0; i < 3; ++i) {
        sums_[i] += colour.*rgb_channels[i] - ground.*rgb_channels[i];
        grounds_[i] += ground.*rgb_channels[i];
    }
    ++count_;
    strength_ = std::max(strength_, contrast(colour, ground));
}

void Lean::add(const Lean& other)
{
    for (int i = 0; i < 3; ++i) {
        sums_[i] += other.sums_[i];
        grounds_[i] += other.grounds_[i];
    }
    count_ += other.count_;
    strength_ = std::max(strength_, other.strength_);
}

std::int64_t Lean::total() const
{
    const auto [r, g, b] = sums_;
    return std::max({std::abs(77 * r + 150 * g + 29 * b) / 256, std::abs(r) / 2, std::abs(g) / 2,
                     std::abs(b) / 2, std::int64_t{1}});
}

Rgb Lean::colour(int strength) const
{
    const auto channel = [&](int i) {
        return static_cast<std::uint8_t>(
            std::clamp<std::int64_t>(grounds_[i] / count_ + sums_[i] * strength / total(), 0, 255));
    };
    return {channel(0), channel(1), channel(2)};
}

Strokes::Strokes(const Grounds& grounds)
    : covers(grounds.canvas.size()), peaks(grounds.canvas.size(), Canvas::Unfilled{}),
      inked(grounds.canvas.size()), grounds_(grounds), depths_(grounds.canvas.size())
{
    measure_covers();
    grounds.marked.for_each([this](int x, int y) { inked.set(x, y, is_inked(x, y)); });
    regions_ = Regions(runs_of_one_colour(), [this](const Run& upper, const Run& lower) {
        const int middle =
            (std::max(upper.begin, lower.begin) + std::min(upper.end, lower.end)) / 2;
        return share_colour(std::clamp(middle, upper.begin, upper.end - 1), upper.y,
                            std::clamp(middle, lower.begin, lower.end - 1), lower.y);
    });
    for (const Region& region : regions_)
        describe(region);
}

/// The strongest pixel nearby is taken for wholly covered, so pale and thin strokes stay whole.
void Strokes::measure_covers()
{
    const Canvas& canvas = grounds_.canvas;
    // A renderer blends a stroke with its ground in sRGB, and our scaler in linear light.
    std::array<int, 256> tones{};
    for (int value = 0; value < 256; ++value)
        tones[value] = canvas.was_shrunk
                           ? static_cast<int>(2040 * linear_from_srgb()[value]) + value / 8
                           : 8 * value;
    grounds_.marked.for_each([&](int x, int y) {
        const Rgb colour = canvas.at(x, y);
        const Rgb ground = grounds_.under(x, y);
        const int red = 3 * (tones[colour.r] - tones[ground.r]);
        const int green = 6 * (tones[colour.g] - tones[ground.g]);
        const int blue = tones[colour.b] - tones[ground.b];
        const int depth = std::abs(red) + std::abs(green) + std::abs(blue) + 1;
        depths_.at(x, y) = static_cast<std::int16_t>(red + green + blue < 0 ? -depth : depth);
    });
    // A narrow patch of colour beside a black line is no soft edge of that line.
    const Mask flat = canvas.may_ring ? Mask(canvas.size()) : opened(grounds_.level, 1);
    grounds_.marked.for_each([&](int x, int y) {
        const int own = depths_.at(x, y);
        const Peak peak = flat.at(x, y) ? Peak{x, y, own, 0} : peak_near(depths_, x, y);
        peaks.set(x, y, canvas.at(peak.x, peak.y));
        // Scalers and JPEG overshoot, to the other side of the ground.
        const bool is_overshoot = 2 * std::abs(peak.depth) < std::abs(peak.opposite);
        covers.at(x, y) =
            static_cast<std::uint8_t>(is_overshoot ? 0 : whole_cover * own / peak.depth);
    });
}

/// A threshold that keeps a hairline which falls between two pixels, and a narrow gap likewise.
bool Strokes::is_inked(int x, int y) const
{
    const int own = covers.at(x, y);
    int ridge = 0;
    int valley = 0;
    for (const int dx : {0, 1}) {
        const auto [low, high] =
            std::minmax<int>({covers.at(x + dx, y + 1 - dx), covers.at(x - dx, y - 1 + dx)});
        ridge = std::max(ridge, own >= high ? own - (low + high) / 2 : 0);
        valley = std::max(valley, own < low ? (low + high) / 2 - own : 0);
    }
    // Font renderers embolden small text a little, which a page drawn larger has not had.
    const int bolder = grounds_.canvas.was_shrunk ? 2 * figures::bolder : figures::bolder;
    return own > 0 &&
           2 * (own + (figures::ridge * ridge - figures::valley * valley) / 100 + bolder) >=
               whole_cover;
}

bool Strokes::share_colour(int x, int y, int u, int v) const
{
    const Rgb a = peaks.at(x, y);
    const Rgb b = peaks.at(u, v);
    if (a == b)
        return true;
    const int strength =
        std::max(contrast(a, grounds_.under(x, y)), contrast(b, grounds_.under(u, v)));
    return share_hue(a, b) && 2 * contrast(a, b) <= strength;
}

std::vector<Run> Strokes::runs_of_one_colour() const
{
    std::vector<Run> runs;
    for (Run run : runs_of(inked)) {
        for (int x = run.begin + 1; x < run.end; ++x)
            if (!share_colour(x - 1, run.y, x, run.y))
                runs.push_back({run.y, std::exchange(run.begin, x), x});
        runs.push_back(run);
    }
    return runs;
}

/// A highlight or a shadow in a smooth picture has no edge, however thin it is.
bool Strokes::is_blur(const Piece& piece) const
{
    const Canvas& canvas = grounds_.canvas;
    const int least = std::max(piece.lean.strength() / figures::softest_edge, grounds_.visible);
    const auto has_edge = [&](const Run& run) {
        return any_side(run, [&](int x, int y, int u, int v) {
            return v >= 0 && v < canvas.height() &&
                   contrast(canvas.at(x, y), canvas.at(u, v)) >= least;
        });
    };
    return 3 * std::ranges::count_if(piece.region.runs, has_edge) < std::ssize(piece.region.runs);
}

void Strokes::find_neighbours(Piece& piece) const
{
    int other = 0;
    Rgb beyond;
    const auto meets_fill = [&](int /*x*/, int /*y*/, int u, int v) {
        if (grounds_.owner.at(u, v) == 0 || grounds_.owner.at(u, v) == piece.ground ||
            contrast(grounds_.under(u, v), piece.under) < grounds_.visible)
            return false;
        other = grounds_.owner.at(u, v);
        beyond = grounds_.under(u, v);
        if (grounds_.fills[other].region.area > piece.region.area &&
            3 * contrast(beyond, piece.colour) < piece.lean.strength())
            piece.root = other;
        return true;
    };
    std::size_t on_rim = 0;
    for (const Run& run : piece.region.runs) {
        piece.is_crowded |= inked.at(run.begin - 1, run.y) || inked.at(run.end, run.y);
        on_rim += any_side(run, meets_fill) ? 1 : 0;
    }
    piece.is_rim = 3 * on_rim > 2 * piece.region.runs.size();
    if (piece.is_rim && (piece.region.area < figures::smallest_text ||
                         lies_between(piece.colour, piece.under, beyond)))
        piece.root = other;
}

bool Strokes::has_several_hues(const Piece& piece) const
{
    int others = 0;
    for (const auto [y, begin, end] : piece.region.runs) {
        // A hairline is paler where it falls between pixels, so only the way that it leans counts.
        Lean lean;
        lean.add(peaks.at((begin + end) / 2, y), piece.under);
        if (distance(lean.colour(contrast(piece.colour, piece.under)), piece.colour) >
            figures::other_hue / 2)
            others += end - begin;
    }
    return reaches(others, figures::mixed, piece.region.area);
}

void Strokes::describe(const Region& region)
{
    const Canvas& canvas = grounds_.canvas;
    Piece piece{.region = region, .width = stroke_width(region)};
    piece.winding = winding_of(region, piece.width);
    int votes = 0;
    int textured = 0;
    region.for_each([&](int x, int y) {
        piece.lean.add(canvas.at(x, y), grounds_.under(x, y));
        if (votes == 0) {
            piece.ground = grounds_.owner.at(x, y);
            piece.under = grounds_.under(x, y);
        }
        votes += grounds_.owner.at(x, y) == piece.ground ? 1 : -1;
        textured += grounds_.beside_texture.at(x, y) ? 1 : 0;
    });
    if (3 * textured > region.area || is_blur(piece))
        return;
    piece.is_crowded = textured > 0;
    piece.colour = piece.lean.colour();
    find_neighbours(piece);
    const Rect box = region.box;
    piece.is_mixed = short_side(box) >= figures::shortest_line && has_several_hues(piece);
    const bool is_straight = static_cast<float>(short_side(box)) <= 2 * piece.width + 2;
    piece.is_line = long_side(box) >= figures::shortest_line &&
                    static_cast<float>(long_side(box)) > figures::tallest_letter * piece.width &&
                    (is_straight || !reaches(region.area, figures::line_cover, area_of(box)));
    piece.is_line |= piece.is_mixed || (short_side(box) >= figures::shortest_line &&
                                        piece.winding > figures::most_winding);
    pieces.push_back(piece);
}

} // namespace epaper::picture
