// SPDX-License-Identifier: MIT
#include "picture_folder.hpp"

#include <algorithm>
#include <random>

#include <fmt/core.h>

#include "core/number.hpp"
#include "picture/decode/decoder.hpp"
#include "state_folder.hpp"

namespace epaper::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view bookmark_heading = "epaper slideshow 1\n";

std::string why_skipped(const fs::directory_entry& entry)
{
    if (std::error_code error; !entry.is_regular_file(error))
        return entry.is_directory(error) ? "a folder" : "not a regular file";
    try {
        return picture::why_no_picture(picture::Input(entry.path()).head());
    } catch (const Error& error) {
        return error.what();
    }
}

/// The standard fixes this sequence, as it does not std::hash.
std::uint64_t hash_of(const std::string& text)
{
    const std::vector<unsigned char> bytes(text.begin(), text.end());
    std::seed_seq mixer(bytes.begin(), bytes.end());
    std::array<std::uint32_t, 2> words{};
    mixer.generate(words.begin(), words.end());
    return std::uint64_t{words[0]} << 32 | words[1];
}

} // namespace

std::vector<fs::path> pictures_in(const fs::path& folder, bool quiet)
{
    std::error_code error;
    std::vector<fs::directory_entry> entries(fs::directory_iterator(folder, error), {});
    if (error)
        throw Error(fmt::format("{}: {}", folder.string(), error.message()));
    std::ranges::sort(entries);
    std::vector<fs::path> pictures;
    for (const fs::directory_entry& entry : entries) {
        if (entry.path().filename().string().starts_with('.'))
            continue;
        const std::string reason = why_skipped(entry);
        if (reason.empty())
            pictures.push_back(entry.path());
        else if (!quiet)
            fmt::print(stderr, "epaper: skipped {}: {}\n", entry.path().string(), reason);
    }
    if (pictures.empty())
        throw Error(fmt::format("{}: no picture in this folder", folder.string()));
    return pictures;
}

Slideshow::Slideshow(const fs::path& folder, const std::string& panel, bool shuffled)
    : pictures_(pictures_in(folder, false)),
      bookmark_(
          fmt::format("slideshow-{:016x}", hash_of(panel + ' ' + fs::canonical(folder).string()))),
      shuffled_(shuffled), round_(std::random_device{}())
{
    load();
    sort();
}

fs::path Slideshow::next()
{
    const auto place = [this](const fs::path& picture) { return rank(picture.filename()); };
    auto found = last_.empty() ? pictures_.begin()
                               : std::ranges::upper_bound(pictures_, rank(last_), {}, place);
    if (found == pictures_.end()) {
        do {
            ++round_;
            sort();
        } while (shuffled_ && size() > 1 && pictures_.front().filename() == last_);
        found = pictures_.begin();
    }
    last_ = found->filename();
    try {
        save();
    } catch (const std::runtime_error& error) {
        // A frame on a read-only system should still change.
        fmt::print(stderr,
                   "epaper: note: choosing at random, since the place in the folder "
                   "cannot be saved ({})\n",
                   error.what());
        return pictures_[std::random_device{}() % size()];
    }
    return *found;
}

/// A bookmark that is missing or damaged only means starting again.
void Slideshow::load()
{
    std::string text;
    try {
        text = read_file(state_folder() / bookmark_, 4096);
    } catch (const Error&) {
        return;
    }
    const std::size_t start = bookmark_heading.size();
    const std::size_t end = text.find('\n', start);
    if (!text.starts_with(bookmark_heading) || end == std::string::npos)
        return;
    round_ = to_number<std::uint64_t>(text.substr(start, end - start)).value_or(round_);
    last_ = text.substr(end + 1);
}

void Slideshow::save() const
{
    write_file(state_folder() / bookmark_,
               fmt::format("{}{}\n{}", bookmark_heading, round_, last_));
}

void Slideshow::sort()
{
    std::ranges::sort(pictures_, {},
                      [this](const fs::path& picture) { return rank(picture.filename()); });
}

std::pair<std::uint64_t, std::string> Slideshow::rank(const std::string& name) const
{
    return {shuffled_ ? hash_of(fmt::format("{} {}", round_, name)) : 0, name};
}

} // namespace epaper::cli
