// SPDX-License-Identifier: MIT
#include "harness/socket.hpp"

#include <cerrno>

#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "epaper/error.hpp"

namespace rig {
namespace {

constexpr char control_socket[] = "/run/rig.socket";
constexpr char accepted = '+';
constexpr char refused = '-';
/// The socket takes a whole answer at once, so that a frozen test cannot hold up the server.
constexpr int largest_answer = 32 << 20;
/// Nor can one that froze before it had asked. It asks again.
constexpr timeval longest_pause{.tv_sec = 1};

using Attach = int (*)(int, const sockaddr*, socklen_t);

epaper::UniqueFd open_socket(Attach attach)
{
    sockaddr_un address{.sun_family = AF_UNIX};
    std::string_view(control_socket).copy(address.sun_path, sizeof address.sun_path - 1);
    epaper::UniqueFd fd(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0));
    if (!fd || attach(fd.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0)
        epaper::throw_errno("the rig's server");
    return fd;
}

std::string receive_all(int fd)
{
    std::string text;
    char block[16384];
    while (const auto size = read(fd, block, sizeof block)) {
        if (size > 0)
            text.append(block, static_cast<std::size_t>(size));
        else if (errno != EINTR)
            break;
    }
    return text;
}

void send_all(int fd, std::string_view text)
{
    send(fd, text.data(), text.size(), MSG_NOSIGNAL);
    shutdown(fd, SHUT_WR);
}

} // namespace

epaper::UniqueFd listen_for_tests()
{
    auto fd = open_socket(bind);
    if (listen(fd.get(), SOMAXCONN) != 0 || chmod(control_socket, 0666) != 0)
        epaper::throw_errno(control_socket);
    return fd;
}

void answer_test(const epaper::UniqueFd& listener,
                 const std::function<std::string(std::string_view)>& answer)
{
    const epaper::UniqueFd test(accept(listener.get(), nullptr, nullptr));
    setsockopt(test.get(), SOL_SOCKET, SO_SNDBUFFORCE, &largest_answer, sizeof largest_answer);
    setsockopt(test.get(), SOL_SOCKET, SO_RCVTIMEO, &longest_pause, sizeof longest_pause);
    try {
        if (const auto request = receive_all(test.get()); !request.empty())
            send_all(test.get(), accepted + answer(request));
    } catch (const epaper::Error& error) {
        send_all(test.get(), refused + std::string(error.what()));
    }
}

std::string ask(std::string_view request)
{
    std::string answer;
    while (answer.empty()) {
        const auto server = open_socket(connect);
        send_all(server.get(), request);
        answer = receive_all(server.get());
    }
    if (answer.front() == refused)
        throw epaper::Error(answer.substr(1));
    return answer.substr(1);
}

} // namespace rig
