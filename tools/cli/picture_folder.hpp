// SPDX-License-Identifier: MIT
// Folders as inputs.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace epaper::cli {

/// The pictures in `folder`, and if `recursive` in those below it, told by their content, in order
/// of name. Other files are skipped with a note unless `quiet`, and hidden ones without. Throws
/// Error if there is no picture.
std::vector<std::filesystem::path> pictures_in(const std::filesystem::path& folder, bool recursive,
                                               bool quiet);

/// Puts the picture that was changed last first, and of two that are as new, the later name.
void sort_newest_first(std::vector<std::filesystem::path>& pictures);

/// Goes round a folder, a picture at each call of the command. It remembers only the last name, so
/// pictures may come and go.
class Slideshow {
public:
    /// Each `panel` has its own place in the folder. If `shuffled`, each round has a new order.
    Slideshow(const std::filesystem::path& folder, bool recursive, const std::string& panel,
              bool shuffled);

    std::size_t size() const { return pictures_.size(); }

    /// The place is saved first, so that a picture which ends the process is not met again at once.
    std::filesystem::path next();

private:
    void load();
    void save() const;
    void sort();
    std::string name_of(const std::filesystem::path& picture) const;
    std::pair<std::uint64_t, std::string> rank(const std::string& name) const;

    std::filesystem::path folder_;
    std::vector<std::filesystem::path> pictures_;
    std::filesystem::path bookmark_; ///< In the state folder.
    bool shuffled_;
    std::uint64_t round_ = 0;
    std::string last_;
};

} // namespace epaper::cli
