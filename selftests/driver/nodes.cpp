// SPDX-License-Identifier: MIT
// /dev/fbN through more than one device node, as a container and its host have it.
//
// boot: --panel gdey0154d67
#include <sys/mman.h>
#include <sys/mount.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/support.hpp"

namespace rig {
namespace {

/// A node on a file system of its own, whose inode is freed with it.
class OtherNode {
public:
    explicit OtherNode(const TestPanel& panel)
    {
        struct stat first {};
        std::filesystem::create_directory(folder);
        expect(stat(panel.fbdev().c_str(), &first) == 0 &&
                   mount("tmpfs", folder, "tmpfs", 0, nullptr) == 0 &&
                   mknod(path, first.st_mode, first.st_rdev) == 0,
               "a second node");
    }
    OtherNode(const OtherNode&) = delete;
    OtherNode& operator=(const OtherNode&) = delete;
    ~OtherNode() { umount(folder); }

    static constexpr const char* folder = "/tmp/container";
    static constexpr const char* path = "/tmp/container/fb";
};

void draw(const TestPanel& panel, const Fbdev& fbdev, int line = __builtin_LINE())
{
    static unsigned seed = 0;
    const InkImage picture = noise(fbdev.size(), ++seed);
    fbdev.store(picture, {0, 0, fbdev.size().width, fbdev.size().height});
    await_glass(panel, picture, line);
}

void take_turns(const TestPanel& panel)
{
    const OtherNode node{panel};
    const Fbdev first{panel};
    const Fbdev second{panel, OtherNode::path};
    for (int round = 0; round < 3; ++round) {
        draw(panel, first);
        draw(panel, second);
    }
}

void outlive_the_other(const TestPanel& panel)
{
    const Fbdev first{panel};
    draw(panel, first);
    {
        const OtherNode node{panel};
        draw(panel, Fbdev{panel, OtherNode::path});
    }
    for (int round = 0; round < 3; ++round)
        draw(panel, first);
}

void fork_and_split(const TestPanel& panel)
{
    const OtherNode node{panel};
    const Fbdev fbdev{panel, OtherNode::path};
    draw(panel, fbdev);
    const InkImage picture = noise(fbdev.size(), 100);
    if (fork() == 0) {
        fbdev.store(picture, {0, 0, fbdev.size().width, fbdev.size().height});
        _exit(0);
    }
    wait(nullptr);
    await_glass(panel, picture);

    // The kernel cuts the mapping in three, and each part goes on.
    const auto page = static_cast<std::size_t>(getpagesize());
    char* const second_page = static_cast<char*>(fbdev.memory()) + page;
    expect(mprotect(second_page, page, PROT_READ) == 0 &&
               mprotect(second_page, page, PROT_READ | PROT_WRITE) == 0,
           "mprotect() to work");
    draw(panel, fbdev);
    draw(panel, fbdev);
}

void reading_is_no_frame(const TestPanel& panel)
{
    const OtherNode node{panel};
    const Fbdev first{panel};
    draw(panel, first);
    fsync(first.fd());
    const auto frames = panel.number("frame_queued");
    expect(Fbdev{panel, OtherNode::path}.load() == first.load(), "one picture behind both nodes");
    fsync(first.fd());
    expect_equal(panel.number("frame_queued"), frames, "frame_queued");
}

} // namespace
} // namespace rig

int main()
{
    rig::test_each_panel("two mappings take turns", rig::take_turns);
    rig::test_each_panel("a mapping outlives the other node", rig::outlive_the_other);
    rig::test_each_panel("a mapping that is inherited, or split", rig::fork_and_split);
    rig::test_each_panel("reading through another node draws nothing", rig::reading_is_no_frame);
    return rig::finish();
}
