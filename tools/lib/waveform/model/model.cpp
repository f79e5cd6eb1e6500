// SPDX-License-Identifier: MIT
#include "waveform/model/model.hpp"

#include <fmt/core.h>

#include "epaper/error.hpp"

namespace epaper::waveform {
namespace {

template <typename Enum, std::size_t Count>
std::string_view name_in(const Names<Count>& names, Enum value)
{
    return names.at(static_cast<std::size_t>(value));
}

} // namespace

std::string_view word(Kind kind)
{
    return name_in(kind_names, kind);
}

std::string_view word(Ending ending)
{
    return name_in(ending_names, ending);
}

std::string_view word(Rail rail)
{
    return name_in(rail_names, rail);
}

std::string_view word(Level level)
{
    return name_in(level_names, level);
}

std::string_view word(Role role)
{
    return name_in(role_names, role);
}

std::span<const Ink> Waveform::inks() const
{
    static constexpr std::array all{Ink::black, Ink::white, Ink::accent, light_grey};
    return std::span(all).first(kind == Kind::grey ? 4 : has_accent() ? 3 : 2);
}

std::string_view Waveform::word_for(Ink ink) const
{
    static constexpr Names<4> greys{"black", "white", "dark", "light"};
    return ink == Ink::accent && kind != Kind::grey ? "accent" : name_in(greys, ink);
}

const Table& Waveform::table(Role role) const
{
    static const Table resting;
    const auto found = tables.find(role);
    return found == tables.end() ? resting : found->second;
}

Role Waveform::role_for(Ink from, Ink to) const
{
    if (kind == Kind::grey && to >= dark_grey)
        return to == dark_grey ? Role::to_dark : Role::to_light;
    if (to == Ink::accent)
        return has_second_part() ? Role::to_white : Role::to_accent;
    const bool to_black = to == Ink::black;
    const Role target = to_black ? Role::to_black : Role::to_white;
    if (has_accent() || kind == Kind::grey || tables.contains(target))
        return target;
    if (from == Ink::black)
        return to_black ? Role::black_to_black : Role::black_to_white;
    return to_black ? Role::white_to_black : Role::white_to_white;
}

std::vector<Role> Waveform::roles_for(Ink from, Ink to) const
{
    if (!has_second_part())
        return {role_for(from, to)};
    return {role_for(from, to), to == Ink::accent ? Role::then_accent : Role::then_others};
}

bool Waveform::uses(Level level) const
{
    bool found = false;
    for (const auto& entry : tables) {
        for_each_phase(entry.second, [&](const Phase& phase, double, const Group&) {
            found = found || phase.level == level;
        });
    }
    return found;
}

std::string Waveform::locate(Line where, std::string_view message) const
{
    const int number = where.number > 0 ? where.number : line.number;
    if (file.empty())
        return std::string(message);
    if (number == 0)
        return fmt::format("{}: {}", file, message);
    return fmt::format("{}:{}: {}", file, number, message);
}

void Waveform::fail(Line where, std::string_view message) const
{
    throw Error(locate(where, message));
}

const Waveform& select(const Waveforms& waveforms, std::optional<Kind> kind,
                       std::optional<int> celsius)
{
    const int wanted = celsius.value_or(20);
    const Waveform* first = nullptr;
    std::string offered;
    for (const Waveform& each : waveforms) {
        offered += (offered.empty() ? "a " : ", a ") + describe(each);
        if (kind && each.kind != *kind)
            continue;
        if (each.min_celsius <= wanted && wanted <= each.max_celsius)
            return each;
        if (first == nullptr)
            first = &each;
    }
    if (first != nullptr && !celsius)
        return *first;
    throw Error(fmt::format("{} has no such waveform, only {}", waveforms.at(0).file, offered));
}

std::string describe(const Waveform& waveform)
{
    return fmt::format("{} waveform for {} to {} °C",
                       waveform.has_accent() ? "three-ink" : word(waveform.kind),
                       waveform.min_celsius, waveform.max_celsius);
}

} // namespace epaper::waveform
