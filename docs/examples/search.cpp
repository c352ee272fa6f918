// Lets kmpcheck call a C++ search, as a shared library or, with sanitizers, as a source.
//
//     g++ -O2 -std=c++17 -shared -fPIC search.cpp -o libsearch.so
//     kmpcheck verify ./libsearch.so --shape index
//     kmpcheck verify search.cpp --shape index
#include <cstddef>
#include <string_view>

extern "C" std::ptrdiff_t cpp_index(const char *text, std::size_t n, const char *pattern,
                                    std::size_t m)
{
    std::size_t at = std::string_view(text, n).find(std::string_view(pattern, m));
    return at == std::string_view::npos ? -1 : static_cast<std::ptrdiff_t>(at);
}
