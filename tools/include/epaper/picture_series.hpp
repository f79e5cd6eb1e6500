// SPDX-License-Identifier: MIT
#pragma once

#include <filesystem>
#include <memory>

#include "epaper/picture.hpp"

namespace epaper {

namespace picture {
struct LastPicture;
}

/// Converts the pictures that one panel shows in turn. What has not changed since the last keeps
/// its dots, so that a clock over a photograph changes only around its digits. A picture that has
/// nothing in common with the last comes out as from convert_picture(). For one thread at a time.
class PictureSeries {
public:
    PictureSeries();
    PictureSeries(PictureSeries&& other) noexcept;
    PictureSeries& operator=(PictureSeries&& other) noexcept;
    ~PictureSeries();

    /// These throw what convert_picture() does, and the series is then as it was.
    InkImage convert(const std::filesystem::path& file, const Panel& panel, Size size,
                     const PictureOptions& options = {}, const PictureProgress& progress = {});
    InkImage convert(RgbPixels pixels, const Panel& panel, Size size,
                     const PictureOptions& options = {}, const PictureProgress& progress = {});

    /// What convert() gave last. Empty at first.
    const InkImage& last() const;

    /// For a program that runs once for each picture. The file takes four bytes a pixel, of which
    /// only those that changed are written, to spare an SD card. Throws Error if it cannot be.
    void save(const std::filesystem::path& file) const;
    /// A file that is missing, damaged or of another version gives a new series.
    static PictureSeries load(const std::filesystem::path& file);

private:
    std::unique_ptr<picture::LastPicture> last_;
};

} // namespace epaper
