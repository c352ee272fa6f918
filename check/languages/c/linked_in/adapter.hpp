/* Compiled after a subject in C++, not into kmpcheck: makes its arguments and reads its answer. It
 * includes nothing and keeps to C++11, since the subject may be built in any way. */
namespace kmpcheck
{
typedef __SIZE_TYPE__ Size;
typedef __PTRDIFF_TYPE__ Index;
typedef void Found(void *context, __UINT64_TYPE__ offset);

/* A container with an argument's bytes, which lasts until the answer has been read. */
struct Copy {
    const char *original;
    Size size;
    const void *type;
    const char *bytes;
    void *container;
    void (*release)(const Copy &);
};

enum { MOST_COPIES = 4 };

struct Call {
    const char *text;
    Copy copies[MOST_COPIES];
    Size count;

    static Call *&current()
    {
#ifdef _KMPCHECK_THREADS
        static __thread Call *call;
#else
        static Call *call;
#endif
        return call;
    }

    explicit Call(const char *whole) : text(whole), copies(), count(0)
    {
        current() = this;
    }

    ~Call()
    {
        for (Size i = 0; i < count; i++)
            copies[i].release(copies[i]);
    }
};

/* A change to the copy is repeated on the read-only original, where it is seen as a write. */
template <class Container> void release(const Copy &copy)
{
    Container *container = static_cast<Container *>(copy.container);
    Size size = container->size() * sizeof(typename Container::value_type);
    const char *bytes = reinterpret_cast<const char *>(container->data());
    if (size != copy.size || (size && __builtin_memcmp(bytes, copy.original, size))) {
        Size at = 0;
        while (at + 1 < copy.size && at < size && bytes[at] == copy.original[at])
            at++;
        const_cast<volatile char *>(copy.original)[at] = 0;
    }
    delete container;
}

template <class Container> Container &copy(const void *units, Size length)
{
    static const char type = 0;
    const char *original = static_cast<const char *>(units);
    Size size = length * sizeof(typename Container::value_type);
    Call &call = *Call::current();
    for (const Copy *each = call.copies; each < call.copies + call.count; each++)
        if (each->original == original && each->size == size && each->type == &type)
            return *static_cast<Container *>(each->container);
    if (call.count == MOST_COPIES)
        __builtin_trap();
    auto first = reinterpret_cast<const typename Container::value_type *>(original);
    Container *container = new Container(first, first + length);
    call.copies[call.count++] = Copy{original,  size,
                                     &type,     reinterpret_cast<const char *>(container->data()),
                                     container, release<Container>};
    return *container;
}

template <class T> T &lvalue(T &&temporary)
{
    return temporary;
}

/* A place in a copy stands for the same place in the original. */
inline const void *position(const void *pointer)
{
    const Call &call = *Call::current();
    for (const Copy *each = call.copies; each < call.copies + call.count; each++) {
        Size offset = Size(pointer) - Size(each->bytes);
        /* An empty vector's only position is NULL, which must not be taken for the pattern's. */
        if (offset <= each->size && (pointer || each->original == call.text))
            return each->original + offset;
    }
    return pointer;
}

template <class Iterator> auto position(const Iterator &at) -> decltype(position(at.base()))
{
    return position(at.base());
}

template <class Pair> auto position(const Pair &range) -> decltype(position(range.first))
{
    return position(range.first);
}

template <class Optional> Index index(const Optional &at)
{
    return at ? Index(*at) : -1;
}

template <class Container> void list(const Container &offsets, Found *found, void *context)
{
    for (auto offset : offsets)
        found(context, static_cast<__UINT64_TYPE__>(offset));
}

inline void flush()
{
#if defined(_GLIBCXX_IOSTREAM) || defined(_LIBCPP_IOSTREAM)
    std::cout.flush();
#endif
}
} // namespace kmpcheck
