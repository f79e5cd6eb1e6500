// SPDX-License-Identifier: MIT
#include "picture/inks/gamut.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

namespace epaper::picture {
namespace {

constexpr double negligible = 1e-7;
/// The tangent of the angle by which a hue may turn: 6 degrees.
constexpr double hue_leeway = 0.105;
/// The cosine of the angle from which a hue that the inks lack starts to fade to grey.
constexpr double hue_lost = 0.4;
/// In CIELAB: from this miss on, a sky blue is turned in full.
constexpr double far_outside = 10;

double dot(Xyz a, Xyz b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

Xyz cross(Xyz a, Xyz b)
{
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

/// The squared size of a colour. Chroma counts extra, so that greys are made of black and white.
double loudness(Xyz colour)
{
    const Xyz opposed{116 * colour.y, 750 * (colour.x - colour.y), 300 * (colour.y - colour.z)};
    return dot(opposed, opposed);
}

/// Calls `visit` with every choice of N numbers below `count`.
template <std::size_t N, typename Visit>
void for_each_choice(int count, Visit visit)
{
    for (unsigned set = 0; set < 1U << count; ++set) {
        if (std::popcount(set) != N)
            continue;
        std::array<int, N> members{};
        for (unsigned rest = set, i = 0; rest != 0; rest &= rest - 1)
            members[i++] = std::countr_zero(rest);
        visit(members);
    }
}

/// Oklab's a and b. Along one of its hues blue stays blue, where in CIELAB it turns purple.
struct Tint {
    double a;
    double b;
};

constexpr std::array<Xyz, 3> cones{
    {{0.7785, 0.3619, -0.1404}, {0.0313, 0.9293, 0.0394}, {0.0458, 0.2642, 0.6900}}};
constexpr Xyz tint_a{1.9780, -2.4286, 0.4506};
constexpr Xyz tint_b{0.0259, 0.7828, -0.8087};

/// CIELAB's curve of three values, and its slope there.
struct Curved {
    explicit Curved(Xyz light)
        : value{lab_curve(light.x), lab_curve(light.y), lab_curve(light.z)}, slope{
                                                                                 lab_slope(value.x),
                                                                                 lab_slope(value.y),
                                                                                 lab_slope(value.z)}
    {
    }

    /// The curve, taken as straight, after a step.
    Xyz after(Xyz step) const
    {
        return value + Xyz{slope.x * step.x, slope.y * step.y, slope.z * step.z};
    }

    Xyz value;
    Xyz slope;
};

Xyz in_cones(Xyz colour)
{
    return {dot(cones[0], colour), dot(cones[1], colour), dot(cones[2], colour)};
}

Tint tint_of(Xyz colour)
{
    const Xyz curved = Curved(in_cones(colour)).value;
    return {dot(tint_a, curved), dot(tint_b, curved)};
}

/// How far a mix is from what is wanted: in L*, a* and b*, and in hue.
using Miss = std::array<double, 4>;

double dot(const Miss& a, const Miss& b)
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
}

/// Coloured inks are of middling lightness, so the plain nearest mix would make hot pink a plum and
/// navy a slate. The stronger a colour, and the further from that middle, the more its lightness
/// counts. The softer colours of photographs are near enough as they are.
double weight_of_lightness(Xyz curved)
{
    const double a = 500 * (curved.x - curved.y);
    const double b = 200 * (curved.y - curved.z);
    const double strength = std::clamp((std::sqrt(a * a + b * b) - 25) / 20, 0.0, 1.0);
    return 1 + strength * std::clamp(std::abs(116 * curved.y - 16 - 42) / 10 - 1, 0.0, 1.0);
}

/// A colour that a mix is to look like.
struct Goal {
    explicit Goal(Xyz colour) : curved(Curved(colour).value), weight(weight_of_lightness(curved)) {}

    Xyz curved;
    double weight;
};

Miss lab_miss(Xyz curved, const Goal& wanted)
{
    const Xyz off = curved - wanted.curved;
    return {wanted.weight * 116 * off.y, 500 * (off.x - off.y), 200 * (off.y - off.z), 0};
}

/// Sky blue lies between the blue ink and the green, and its exact hue takes more green dots than
/// blue ones. This turns such a colour towards blue, at the same light. Cyan and blue itself stay.
Xyz bluer(Xyz colour)
{
    constexpr double blue_ink = 0.25; // On a scale from sRGB's blue, 0, to its cyan, 1.
    const auto [r, g, b] = linear_from_xyz(colour);
    const double least_green = r + blue_ink * (b - r);
    if (g <= least_green || g >= b)
        return colour;
    const double way = (g - least_green) / (b - least_green);
    const double less = way * (1 - way) * (b - least_green);
    return colour - less * (srgb_green - Xyz{srgb_green.y, srgb_green.y, srgb_green.y});
}

using Products = std::array<std::array<double, max_inks>, max_inks>;

/// A point on a triangle: the shares of its corners, and its squared miss.
struct Spot {
    std::array<double, 3> shares{};
    double miss = std::numeric_limits<double>::max();
};

Spot nearest_on(const std::array<int, 3>& face, const Products& products)
{
    const auto at = [&](int i, int j) { return products[face[i]][face[j]]; };
    const double uu = at(1, 1) - 2 * at(0, 1) + at(0, 0);
    const double vv = at(2, 2) - 2 * at(0, 2) + at(0, 0);
    const double uv = at(1, 2) - at(0, 1) - at(0, 2) + at(0, 0);
    const double pull_u = at(0, 0) - at(0, 1);
    const double pull_v = at(0, 0) - at(0, 2);
    const double area = uu * vv - uv * uv;
    const double u = pull_u * vv - pull_v * uv;
    const double v = pull_v * uu - pull_u * uv;
    if (area > negligible && u >= 0 && v >= 0 && u + v <= area)
        return {{1 - (u + v) / area, u / area, v / area},
                at(0, 0) - (u * pull_u + v * pull_v) / area};
    Spot best;
    for (int from = 0; from < 3; ++from) {
        const int to = (from + 1) % 3;
        const double length = at(to, to) - 2 * at(from, to) + at(from, from) + negligible;
        const double pull = at(from, from) - at(from, to);
        const double along = std::clamp(pull / length, 0.0, 1.0);
        if (const double miss = at(from, from) - along * (2 * pull - along * length);
            miss < best.miss) {
            best = {.miss = miss};
            best.shares[from] = 1 - along;
            best.shares[to] = along;
        }
    }
    return best;
}

} // namespace

Gamut::Gamut(std::span<const Xyz> inks)
    : inks_(static_cast<int>(inks.size())), points_(inks.begin(), inks.end())
{
    give_volume();
    find_cells();
    find_faces();
    const auto has = [this](Xyz tint) { return contains(Xyz{0.4, 0.4, 0.4} + 0.002 * tint); };
    has_every_hue_ = has({1, 0, 0}) && has({-1, 0, 0}) && has({0, 0, 1}) && has({0, 0, -1});
}

void Gamut::give_volume()
{
    const auto farthest = [this](auto distance) { return std::ranges::max(points_, {}, distance); };
    const Xyz white = points_[1];
    const auto off_grey = [white](Xyz ink) { return dot(cross(white, ink), cross(white, ink)); };
    const Xyz normal = cross(white, farthest(off_grey));
    const auto off_plane = [normal](Xyz ink) { return std::abs(dot(normal, ink)); };
    if (off_plane(farthest(off_plane)) < 10 * negligible)
        points_.push_back(1 / std::sqrt(dot(normal, normal)) * normal);
}

void Gamut::find_cells()
{
    for_each_choice<4>(static_cast<int>(points_.size()), [this](std::array<int, 4> corners) {
        const Xyz origin = points_[corners[0]];
        const auto edge = [&](int i) { return points_[corners[i]] - origin; };
        const double volume = dot(edge(1), cross(edge(2), edge(3)));
        if (std::abs(volume) < negligible)
            return;
        const Cell cell{corners,
                        {1 / volume * cross(edge(2), edge(3)), 1 / volume * cross(edge(3), edge(1)),
                         1 / volume * cross(edge(1), edge(2))}};
        const auto is_in_sphere = [&](Xyz point) {
            double mixed = 0;
            for (int i = 0; i < 3; ++i)
                mixed += dot(cell.inverse[i], point - origin) * loudness(edge(i + 1));
            return loudness(point - origin) < mixed - 0.001;
        };
        if (std::ranges::none_of(points_, is_in_sphere))
            cells_.push_back(cell);
    });
}

void Gamut::find_faces()
{
    for_each_choice<3>(inks_, [this](std::array<int, 3> face) {
        const Xyz origin = points_[face[0]];
        const Xyz normal = cross(points_[face[1]] - origin, points_[face[2]] - origin);
        const auto [low, high] = std::ranges::minmax(std::span(points_).first(inks_), {},
                                                     [&](Xyz ink) { return dot(normal, ink); });
        if (std::min(dot(normal, origin - low), dot(normal, high - origin)) < 10 * negligible)
            faces_.push_back(face);
    });
}

Gamut::Place Gamut::locate(Xyz colour) const
{
    Place best{.least = std::numeric_limits<double>::lowest()};
    for (const Cell& cell : cells_) {
        const Xyz from = colour - points_[cell.corners[0]];
        const Xyz rest{dot(cell.inverse[0], from), dot(cell.inverse[1], from),
                       dot(cell.inverse[2], from)};
        const double first = 1 - rest.x - rest.y - rest.z;
        const double least = std::min(std::min(first, rest.x), std::min(rest.y, rest.z));
        if (least > best.least)
            best = {&cell, {first, rest.x, rest.y, rest.z}, least};
    }
    return best;
}

bool Gamut::contains(Xyz colour) const
{
    const Place place = locate(colour);
    for (int i = 0; i < 4; ++i)
        if (place.cell->corners[i] >= inks_ && place.shares[i] > negligible)
            return false;
    return place.least > -negligible;
}

Shares Gamut::shares_of(Xyz colour) const
{
    const Place place = locate(colour);
    Shares shares{};
    for (int i = 0; i < 4; ++i)
        if (place.cell->corners[i] < inks_)
            shares[place.cell->corners[i]] = static_cast<float>(std::max(place.shares[i], 0.0));
    return shares;
}

/// Gauss and Newton's method. `misfit(at)` gives a function that foresees, from `at`, the Miss
/// after a step.
template <typename Misfit>
Xyz Gamut::descend(Xyz from, Misfit misfit) const
{
    for (int round = 0; round < 5; ++round) {
        const Xyz before = from;
        const auto foreseen = misfit(from);
        std::array<Miss, max_inks> misses{};
        Products products;
        for (int i = 0; i < inks_; ++i) {
            misses[i] = foreseen(points_[i] - from);
            for (int j = 0; j <= i; ++j)
                products[i][j] = products[j][i] = dot(misses[i], misses[j]);
        }
        double least = std::numeric_limits<double>::max();
        for (const std::array<int, 3>& face : faces_) {
            if (const Spot spot = nearest_on(face, products); spot.miss < least) {
                least = spot.miss;
                from = spot.shares[0] * points_[face[0]] + spot.shares[1] * points_[face[1]] +
                       spot.shares[2] * points_[face[2]];
            }
        }
        if (dot(from - before, from - before) < 0.0004 * dot(from, from))
            break;
    }
    return from;
}

Xyz Gamut::closest_to(Xyz colour) const
{
    return descend(colour, [wanted = Goal(colour)](Xyz at) {
        return [wanted, curved = Curved(at)](Xyz step) {
            return lab_miss(curved.after(step), wanted);
        };
    });
}

Xyz Gamut::nearest(Xyz colour) const
{
    if (contains(colour))
        return colour;
    const Xyz mix = brought_in(colour);
    const Xyz turned = bluer(colour);
    if (!has_every_hue_ || turned == colour)
        return mix;
    // It sets in gradually, or a sky would have a step where it leaves the inks' reach.
    const Miss miss = lab_miss(Curved(mix).value, Goal(colour));
    const Xyz wanted =
        colour + std::min(std::sqrt(dot(miss, miss)) / far_outside, 1.0) * (turned - colour);
    return contains(wanted) ? wanted : brought_in(wanted);
}

Xyz Gamut::brought_in(Xyz colour) const
{
    const Xyz closest = closest_to(colour);
    const Tint own = tint_of(colour);
    const Tint got = tint_of(closest);
    const double along = own.a * got.a + own.b * got.b;
    const double across = own.a * got.b - own.b * got.a;
    if (std::abs(across) <= hue_leeway * along)
        return closest;
    if (!has_every_hue_) {
        const double cosine = along / std::sqrt(along * along + across * across + 1e-20);
        const double kept = std::clamp(cosine / hue_lost, 0.0, 1.0);
        return kept * closest + (1 - kept) * colour.y * points_[1];
    }

    // Once more, held to the last hue that is allowed.
    const double turn = across > 0 ? hue_leeway : -hue_leeway;
    const Tint limit{own.a - turn * own.b, own.b + turn * own.a};
    const double firmness = 5000 / std::sqrt(own.a * own.a + own.b * own.b + negligible);
    const Xyz off_hue = firmness * (limit.a * tint_b - limit.b * tint_a);
    return descend(closest, [wanted = Goal(colour), off_hue](Xyz at) {
        return [wanted, off_hue, curved = Curved(at), seen = Curved(in_cones(at))](Xyz step) {
            Miss miss = lab_miss(curved.after(step), wanted);
            miss[3] = dot(off_hue, seen.after(in_cones(step)));
            return miss;
        };
    });
}

} // namespace epaper::picture
