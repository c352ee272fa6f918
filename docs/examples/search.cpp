// A C++ search as a shared library. Without debug information, it needs its shape to be given.
//
//     g++ -O2 -std=c++17 -shared -fPIC search.cpp -o libsearch.so
//     kmpcheck verify ./libsearch.so --shape index
#include <cstddef>
#include <string_view>

extern "C" std::ptrdiff_t cpp_index(const char *text, std::size_t n, const char *pattern,
                                    std::size_t m)
{
    std::size_t at = std::string_view(text, n).find(std::string_view(pattern, m));
    return at == std::string_view::npos ? -1 : static_cast<std::ptrdiff_t>(at);
}
