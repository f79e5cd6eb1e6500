// SPDX-License-Identifier: MIT
// A page of a PDF, through Poppler's programs.
#include <algorithm>
#include <cmath>
#include <sstream>

#include <fmt/core.h>

#include "picture/decode/program.hpp"

namespace epaper::picture {
namespace {

constexpr Program pdfinfo{"pdfinfo", "poppler-utils", "PDF"};
constexpr Program pdftoppm{"pdftoppm", "poppler-utils", "PDF"};
constexpr double points_per_inch = 72;
/// As in a browser, so that a printed web page has its own size again.
constexpr double pixels_per_point = 96 / points_per_inch;

/// What follows the last `key`. The document's title comes first, and could hold anything.
std::istringstream after(const std::string& report, std::string_view key)
{
    const std::size_t found = report.rfind(key);
    std::istringstream rest(found == std::string::npos ? "" : report.substr(found + key.size()));
    rest.imbue(std::locale::classic());
    return rest;
}

class PdfDecoder : public RelayDecoder {
public:
    explicit PdfDecoder(Input& input) : file_(input.as_file())
    {
        const std::string report = describe_page();
        after(report, "\nPages:") >> pages_;
        measure_page(report);
    }

    bool is_drawing() const override { return true; }

    void turn_to(int page) override
    {
        if (page > pages_)
            throw Error(fmt::format("there is no page {}: the last is {}", page, pages_));
        if (std::exchange(page_, page) != page)
            measure_page(describe_page());
    }

    void draw_at(Size size) override
    {
        // Poppler rounds the size up, so the last row or column may have to be cut off.
        const double scale = std::max(size.width / width_, size.height / height_);
        const auto pixels = [scale](double points, int wanted) {
            return std::to_string(points * scale < wanted + 2 ? wanted
                                                              : std::lround(points * scale));
        };
        relay(run(pdftoppm,
                  with_page({"-cropbox", "-r", fmt::format("{:.6f}", scale * points_per_inch), "-W",
                             pixels(width_, size.width), "-H", pixels(height_, size.height)}),
                  file_));
        is_drawn_ = true;
    }

    int reduce(double /*most*/) override { return 1; }

    const std::uint8_t* next_row() override
    {
        if (!is_drawn_)
            draw_at(header_.size);
        return RelayDecoder::next_row();
    }

private:
    std::vector<std::string> with_page(std::vector<std::string> arguments) const
    {
        const std::string page = std::to_string(page_);
        arguments.insert(arguments.end(), {"-f", page, "-l", page, "/proc/self/fd/0"});
        return arguments;
    }

    std::string describe_page() const
    {
        const UniqueFd report = run(pdfinfo, with_page({}), file_);
        return read_file(fmt::format("/proc/self/fd/{}", report.get()), std::size_t{1} << 20);
    }

    void measure_page(const std::string& report)
    {
        char times = 0;
        int degrees = 0;
        after(report, " rot:") >> degrees;
        if (!(after(report, fmt::format("{} size:", page_)) >> width_ >> times >> height_))
            throw_corrupt("PDF", "the page has no size");
        if (degrees % 180 != 0)
            std::swap(width_, height_);
        header_.size = checked_size(std::llround(width_ * pixels_per_point),
                                    std::llround(height_ * pixels_per_point));
    }

    UniqueFd file_;
    int pages_ = 0;
    int page_ = 1;
    double width_ = 0; ///< In points.
    double height_ = 0;
    bool is_drawn_ = false;
};

} // namespace

std::unique_ptr<Decoder> open_pdf(Input& input)
{
    return std::make_unique<PdfDecoder>(input);
}

} // namespace epaper::picture
