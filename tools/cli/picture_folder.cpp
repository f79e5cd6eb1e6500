// SPDX-License-Identifier: MIT
#include "picture_folder.hpp"

#include <algorithm>
#include <map>
#include <random>
#include <set>

#include <fmt/core.h>

#include "core/number.hpp"
#include "notes.hpp"
#include "picture/decode/decoder.hpp"
#include "state_folder.hpp"

namespace epaper::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view bookmark_heading = "epaper slideshow 1\n";

std::string why_skipped(const fs::directory_entry& entry)
{
    if (std::error_code error; !entry.is_regular_file(error))
        return entry.is_directory(error) ? "a folder, which --recursive takes in"
                                         : "not a regular file";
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

/// Hidden files, and the thumbnails and bins that a NAS or Windows keeps among the pictures.
bool is_hidden(const std::string& name)
{
    return name.starts_with('.') || name == "@eaDir" || name == "#recycle" || name == "@Recycle" ||
           name == "$RECYCLE.BIN" || name == "__MACOSX";
}

struct Listing {
    bool recursive = false;
    bool quiet = false;
    std::vector<fs::path> pictures;
    std::set<fs::path> folders; ///< Links may lead to one twice, or in a circle.

    std::error_code add(const fs::path& folder)
    {
        std::error_code error;
        if (!folders.insert(fs::canonical(folder, error)).second)
            return error;
        std::vector<fs::directory_entry> entries(fs::directory_iterator(folder, error), {});
        std::ranges::sort(entries);
        for (const fs::directory_entry& entry : entries)
            if (!is_hidden(entry.path().filename()))
                add_entry(entry);
        return error;
    }

    void add_entry(const fs::directory_entry& entry)
    {
        std::string reason;
        if (std::error_code error; recursive && entry.is_directory(error)) {
            error = add(entry.path());
            reason = error ? error.message() : "";
        } else if (reason = why_skipped(entry); reason.empty()) {
            pictures.push_back(entry.path());
        }
        if (!reason.empty() && !quiet)
            say(fmt::format("epaper: skipped {}: {}\n", entry.path().string(), reason));
    }
};

} // namespace

std::vector<fs::path> pictures_in(const fs::path& folder, bool recursive, bool quiet)
{
    Listing listing{recursive, quiet};
    if (const std::error_code error = listing.add(folder))
        throw Error(fmt::format("{}: {}", folder.string(), error.message()));
    if (listing.pictures.empty())
        throw Error(fmt::format("{}: no picture in this folder", folder.string()));
    return std::move(listing.pictures);
}

void sort_newest_first(std::vector<fs::path>& pictures)
{
    std::map<fs::path, fs::file_time_type> times;
    for (std::error_code gone; const fs::path& picture : pictures)
        times[picture] = fs::last_write_time(picture, gone);
    std::ranges::sort(pictures, std::greater{}, [&](const fs::path& picture) {
        return std::pair{times[picture], picture};
    });
}

Slideshow::Slideshow(const fs::path& folder, bool recursive, const std::string& panel,
                     bool shuffled)
    : folder_(folder), pictures_(pictures_in(folder, recursive, false)),
      bookmark_(
          fmt::format("slideshow-{:016x}", hash_of(panel + ' ' + fs::canonical(folder).string()))),
      shuffled_(shuffled), round_(std::random_device{}())
{
    load();
    sort();
}

fs::path Slideshow::next()
{
    const auto place = [this](const fs::path& picture) { return rank(name_of(picture)); };
    auto found = last_.empty() ? pictures_.begin()
                               : std::ranges::upper_bound(pictures_, rank(last_), {}, place);
    if (found == pictures_.end()) {
        do {
            ++round_;
            sort();
        } while (shuffled_ && size() > 1 && name_of(pictures_.front()) == last_);
        found = pictures_.begin();
    }
    last_ = name_of(*found);
    try {
        save();
    } catch (const std::runtime_error& error) {
        // A frame on a read-only system should still change.
        note(fmt::format("choosing at random, since the place in the folder cannot be saved ({})",
                         error.what()));
        return pictures_[std::random_device{}() % size()];
    }
    return *found;
}

/// A bookmark that is missing or damaged only means starting again.
void Slideshow::load()
{
    std::string text;
    try {
        text = read_file(state_folder() / bookmark_, 8192);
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
    // A rank is dear, and an album may have tens of thousands of pictures.
    std::map<std::pair<std::uint64_t, std::string>, fs::path> ranked;
    for (const fs::path& picture : pictures_)
        ranked.emplace(rank(name_of(picture)), picture);
    std::ranges::transform(ranked, pictures_.begin(), [](auto& each) { return each.second; });
}

std::string Slideshow::name_of(const fs::path& picture) const
{
    return picture.lexically_relative(folder_);
}

std::pair<std::uint64_t, std::string> Slideshow::rank(const std::string& name) const
{
    return {shuffled_ ? hash_of(fmt::format("{} {}", round_, name)) : 0, name};
}

} // namespace epaper::cli
