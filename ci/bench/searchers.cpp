// The C++ searchers of the survey, in the shape `index`.
#include <algorithm>
#include <cstddef>
#include <functional>

#if __has_include(<boost/algorithm/searching/knuth_morris_pratt.hpp>)
#include <boost/algorithm/searching/knuth_morris_pratt.hpp>
#define HAS_BOOST
#endif

using Bytes = const unsigned char *;

template <template <class...> class Searcher>
static std::ptrdiff_t find(Bytes text, std::size_t n, Bytes pattern, std::size_t m)
{
    Bytes found = Searcher<Bytes>(pattern, pattern + m)(text, text + n).first;
    return found == text + n && m > 0 ? -1 : found - text;
}

extern "C" std::ptrdiff_t boyer_moore(Bytes text, std::size_t n, Bytes pattern, std::size_t m)
{
    return find<std::boyer_moore_searcher>(text, n, pattern, m);
}

extern "C" std::ptrdiff_t horspool(Bytes text, std::size_t n, Bytes pattern, std::size_t m)
{
    return find<std::boyer_moore_horspool_searcher>(text, n, pattern, m);
}

#ifdef HAS_BOOST
extern "C" std::ptrdiff_t boost_kmp(Bytes text, std::size_t n, Bytes pattern, std::size_t m)
{
    return find<boost::algorithm::knuth_morris_pratt>(text, n, pattern, m);
}
#endif
