#include "oracle/terms.h"

/* A position further past the end than this is meant as a number, and stays as it is. */
enum { NEAR_THE_END = 4096 };

size_t searched_length(const Case *c)
{
    const Bytes *text = &c->text;
    size_t n = bytes_length(text);
    if (!(c->terms.contract & BOUNDED))
        return n;
    size_t nul = 0;
    while (nul < text->size && text->data[nul])
        nul++;
    if (text->run_length && nul >= text->run_at)
        nul = text->run_byte ? nul + text->run_length : text->run_at;
    return c->terms.bound < nul ? (size_t)c->terms.bound : nul;
}

static Bytes first_bytes(Bytes bytes, size_t length)
{
    if (length <= bytes.run_at)
        return bytes_of(bytes.data, length);
    bytes.run_length = smaller(bytes.run_length, length - bytes.run_at);
    bytes.size = length - bytes.run_length;
    return bytes;
}

Bytes searched_text(const Case *c)
{
    return c->terms.contract & BOUNDED ? first_bytes(c->text, searched_length(c)) : c->text;
}

static void fold(Bytes *bytes, const uint8_t small[ALPHABET_SIZE], uint8_t *room)
{
    for (size_t i = 0; i < bytes->size; i++)
        room[i] = small[bytes->data[i]];
    bytes->data = room;
    bytes->run_byte = small[bytes->run_byte];
}

Case case_as_searched(const Case *c, Buffer *room)
{
    Case plain = *c;
    plain.text = searched_text(c);
    if (!(c->terms.contract & IGNORE_CASE))
        return plain;
    uint8_t small[ALPHABET_SIZE];
    for (size_t byte = 0; byte < ALPHABET_SIZE; byte++) {
        uint32_t unit = unit_of(c->terms.alphabet, (uint8_t)byte);
        size_t twin = is_letter(unit) ? byte_of_unit(c->terms.alphabet, unit | CASE_BIT) : byte;
        small[byte] = (uint8_t)(twin < ALPHABET_SIZE ? twin : byte);
    }
    buffer_cut(room, 0);
    uint8_t *bytes = buffer_extend(room, plain.pattern.size + plain.text.size);
    fold(&plain.pattern, small, bytes);
    fold(&plain.text, small, bytes + plain.pattern.size);
    return plain;
}

bool case_adopt(Case *c, unsigned contract, bool last)
{
    Terms *terms = &c->terms;
    unsigned gained = contract & ~terms->contract;
    if ((terms->contract & ~contract & (BOUNDED | FROM_START | THREADS)) ||
        (uint64_t)largest_unit(terms->alphabet) >> 8 * unit_size(contract))
        return false;
    terms->contract = (contract & DEFINING) | (terms->contract & THREADS);
    if (gained & BOUNDED)
        terms->bound = bytes_length(&c->text);
    if (gained & FROM_START)
        terms->from = last ? searched_length(c) : 0;
    return true;
}

static bool is_near(uint64_t position, size_t n)
{
    return position <= (uint64_t)n + NEAR_THE_END;
}

static uint64_t moved(uint64_t position, size_t old_n, size_t n)
{
    if (!is_near(position, old_n))
        return position;
    return position >= old_n ? position - old_n + n : smaller((size_t)position, n);
}

Case case_with(const Case *like, Bytes pattern, Bytes text)
{
    Case c = {pattern, text, like->placement, like->terms};
    size_t old_n = bytes_length(&like->text);
    if (c.terms.from)
        c.terms.from = moved(c.terms.from, old_n, bytes_length(&text));
    if (c.terms.contract & BOUNDED)
        c.terms.bound = moved(c.terms.bound, old_n, bytes_length(&text));
    return c;
}

void terms_after_erasing(Case *c, size_t at, size_t count)
{
    uint64_t *positions[] = {&c->terms.from, &c->terms.bound};
    for (size_t i = 0; i < COUNT_OF(positions); i++)
        if (*positions[i] > at && is_near(*positions[i], bytes_length(&c->text) + count))
            *positions[i] = *positions[i] - at > count ? *positions[i] - count : at;
}

void terms_after_prepending(Case *c, size_t count)
{
    size_t n = bytes_length(&c->text);
    if (c->terms.from && is_near(c->terms.from, n))
        c->terms.from += count;
    if ((c->terms.contract & BOUNDED) && is_near(c->terms.bound, n))
        c->terms.bound += count;
}

static Bytes stretched(const Bytes *bytes, size_t times)
{
    Buffer out = {0};
    for (size_t i = 0; i < bytes->size; i++)
        buffer_fill(&out, bytes->data[i], times);
    return bytes_of(buffer_keep(&out), bytes->size * times);
}

Case case_stretched(const Case *c, size_t times)
{
    return case_with(c, stretched(&c->pattern, times), stretched(&c->text, times));
}
