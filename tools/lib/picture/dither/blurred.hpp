// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "epaper/geometry.hpp"
#include "picture/inks/dot_gain.hpp"

namespace epaper::picture {

/// The eye's blur: a Gaussian with a sigma of 1.2 pixels.
constexpr int blur_reach = 3;
constexpr std::array<float, 2 * blur_reach + 1> blur{0.0146F, 0.0831F, 0.2356F, 0.3334F,
                                                     0.2356F, 0.0831F, 0.0146F};

/// The first `channels` of a Light, blurred, for a part of a picture and a margin around it.
class Blurred {
public:
    static constexpr int margin = blur_reach + 2;

    /// `light(x, y)` is asked for beyond the picture's edges too.
    template <typename Source>
    Blurred(Rect part, int channels, Source light)
        : area_{part.x - margin, part.y - margin, part.width + 2 * margin,
                part.height + 2 * margin},
          channels_(channels)
    {
        std::array<std::vector<float>, 3> sharp;
        sharp.fill(std::vector<float>(area_.width + 2 * blur_reach));
        for (int channel = 0; channel < channels; ++channel)
            planes_[channel].resize(area_of({area_.width, area_.height}));
        for (int y = area_.y - blur_reach; y < area_.y + area_.height + blur_reach; ++y) {
            for (int i = 0; i < std::ssize(sharp[0]); ++i) {
                const Light value = light(area_.x - blur_reach + i, y);
                for (int channel = 0; channel < 3; ++channel)
                    sharp[channel][i] = value[channel];
            }
            for (int channel = 0; channel < channels; ++channel)
                add_row(channel, y, sharp[channel]);
        }
    }

    int pitch() const { return area_.width; }

    float* at(int channel, int x, int y)
    {
        return &planes_[channel][area_of({area_.width, y - area_.y}) + (x - area_.x)];
    }

    /// Adds the blur of one pixel.
    void add(int x, int y, Light light)
    {
        for (int channel = 0; channel < channels_; ++channel) {
            for (int v = 0; v < std::ssize(blur); ++v) {
                float* const row = at(channel, x - blur_reach, y - blur_reach + v);
                for (int u = 0; u < std::ssize(blur); ++u)
                    row[u] += blur[u] * (blur[v] * light[channel]);
            }
        }
    }

    /// Replaces each Light by what `change` makes of it.
    template <typename Change>
    void transform(Change change)
    {
        for (std::size_t i = 0; i < planes_[0].size(); ++i) {
            Light light{};
            for (int channel = 0; channel < channels_; ++channel)
                light[channel] = planes_[channel][i];
            light = change(light);
            for (int channel = 0; channel < channels_; ++channel)
                planes_[channel][i] = light[channel];
        }
    }

private:
    void add_row(int channel, int y, const std::vector<float>& sharp)
    {
        std::vector<float> row(area_.width);
        for (std::size_t u = 0; u < blur.size(); ++u)
            for (std::size_t x = 0; x < row.size(); ++x)
                row[x] += blur[u] * sharp[x + u];
        const int last = std::min(y + blur_reach, area_.y + area_.height - 1);
        for (int v = std::max(y - blur_reach, area_.y); v <= last; ++v) {
            float* const sums = at(channel, area_.x, v);
            const float weight = blur[v - y + blur_reach];
            for (std::size_t x = 0; x < row.size(); ++x)
                sums[x] += weight * row[x];
        }
    }

    Rect area_;
    int channels_;
    std::array<std::vector<float>, 3> planes_;
};

} // namespace epaper::picture
