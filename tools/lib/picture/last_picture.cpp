// SPDX-License-Identifier: MIT
// The file is four lines (the heading, a CRC-32 of all that follows it, "WIDTH HEIGHT LIFT" and the
// recipe), and then the bytes of the lift's samples, the canvas and the dots.
#include "picture/last_picture.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cstring>

#include <fmt/core.h>
#include <zlib.h>

#include "core/file.hpp"
#include "core/number.hpp"
#include "core/text.hpp"
#include "epaper/error.hpp"

namespace epaper::picture {
namespace {

constexpr std::string_view heading = "epaper last picture 1";
/// A lift further than this from the one that is wanted would look wrong.
constexpr int lift_leeway = 15;

template <typename T>
std::string_view as_text(std::span<T> values)
{
    return {reinterpret_cast<const char*>(values.data()), values.size_bytes()};
}

template <typename T>
void take_bytes(std::string_view& rest, std::span<T> values)
{
    std::memcpy(values.data(), rest.data(), values.size_bytes());
    rest.remove_prefix(values.size_bytes());
}

std::string_view take_line(std::string_view& rest)
{
    const std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    return line;
}

std::string checksum_of(std::string_view bytes)
{
    return fmt::format("{:08x}",
                       ::crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

/// Unlike write_file(), this can be cut short, which the checksum then shows.
void write_changed_blocks(const std::filesystem::path& path, std::string_view bytes)
{
    const UniqueFd file(::open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600));
    if (!file || ::ftruncate(file.get(), static_cast<off_t>(bytes.size())) != 0)
        throw_errno(path.string());
    std::array<char, 4096> old{};
    for (std::size_t start = 0; start < bytes.size(); start += old.size()) {
        const std::string_view block = bytes.substr(start, old.size());
        const auto at = static_cast<off_t>(start);
        if (::pread(file.get(), old.data(), block.size(), at) == std::ssize(block) &&
            block == std::string_view(old.data(), block.size()))
            continue;
        errno = ENOSPC; // A short write sets none.
        if (::pwrite(file.get(), block.data(), block.size(), at) != std::ssize(block))
            throw_errno(path.string());
    }
}

} // namespace

Lift Lift::settled(const Canvas& picture, int wanted, const Lift* last)
{
    Lift lift{.amount = wanted};
    int votes = 0;
    for (int y = 0; y < side; ++y) {
        for (int x = 0; x < side; ++x) {
            const Rgb colour = picture.at((2 * x + 1) * picture.width() / (2 * side),
                                          (2 * y + 1) * picture.height() / (2 * side));
            lift.samples.set(x, y, colour);
            // No lift moves black or white.
            if (last != nullptr && colour != Rgb{0, 0, 0} && colour != Rgb{255, 255, 255})
                votes += colour == last->samples.at(x, y) ? 2 : -1;
        }
    }
    if (votes > 0 && std::abs(wanted - last->amount) <= lift_leeway)
        lift.amount = last->amount;
    return lift;
}

void LastPicture::save(const std::filesystem::path& file) const
{
    const std::string body =
        fmt::format("{} {} {:03}\n{}\n{}{}{}", dots.width(), dots.height(), lift.amount, recipe,
                    as_text(lift.samples.bytes()), as_text(canvas.bytes()), as_text(dots.pixels()));
    write_changed_blocks(file, fmt::format("{}\n{}\n{}", heading, checksum_of(body), body));
}

std::unique_ptr<LastPicture> LastPicture::load(const std::filesystem::path& file)
{
    std::string bytes;
    try {
        bytes = read_file(file);
    } catch (const Error&) {
        return nullptr;
    }
    std::string_view rest = bytes;
    if (take_line(rest) != heading)
        return nullptr;
    if (const std::string_view checksum = take_line(rest); checksum != checksum_of(rest))
        return nullptr;
    std::vector<int> numbers;
    for (const std::string_view word : split(take_line(rest), ' '))
        if (const auto number = to_number<std::uint16_t>(word))
            numbers.push_back(*number);
    const std::string recipe(take_line(rest));
    Lift lift;
    if (numbers.size() != 3 ||
        rest.size() != lift.samples.bytes().size() + std::uint64_t{4} * numbers[0] * numbers[1])
        return nullptr;
    const Size size{numbers[0], numbers[1]};
    lift.amount = numbers[2];
    auto last = std::make_unique<LastPicture>(
        LastPicture{recipe, std::move(lift), Canvas(size, Canvas::Unfilled{}), InkImage(size)});
    take_bytes(rest, last->lift.samples.bytes());
    take_bytes(rest, last->canvas.bytes());
    take_bytes(rest, last->dots.pixels());
    return last;
}

} // namespace epaper::picture
