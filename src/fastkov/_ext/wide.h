/* Products of two words and sums of such products. FASTKOV_PORTABLE forces the path without 128-bit integers. */
#ifndef FASTKOV_WIDE_H
#define FASTKOV_WIDE_H

typedef unsigned long long word;
typedef struct { word low, high; } wide;
typedef struct { word low, high, top; } wide_sum;

#if defined(__SIZEOF_INT128__) && !defined(FASTKOV_PORTABLE)

static inline wide wide_product(word a, word b) {
    unsigned __int128 product = (unsigned __int128)a * b;
    wide result = {(word)product, (word)(product >> 64)};
    return result;
}

static inline void accumulate(wide_sum *sum, word a, word b) {
    unsigned __int128 product = (unsigned __int128)a * b;
    unsigned __int128 total = (((unsigned __int128)sum->high << 64) | sum->low) + product;
    sum->top += total < product;
    sum->low = (word)total;
    sum->high = (word)(total >> 64);
}

static inline void accumulate_word(wide_sum *sum, word a) {
    unsigned __int128 total = (((unsigned __int128)sum->high << 64) | sum->low) + a;
    sum->top += total < a;
    sum->low = (word)total;
    sum->high = (word)(total >> 64);
}

#else

static inline wide wide_product(word a, word b) {
    const word mask = 0xffffffffULL;
    word low = (a & mask) * (b & mask);
    word first = (a >> 32) * (b & mask) + (low >> 32);
    word second = (a & mask) * (b >> 32) + (first & mask);
    wide result = {a * b, (a >> 32) * (b >> 32) + (first >> 32) + (second >> 32)};
    return result;
}

static inline void accumulate(wide_sum *sum, word a, word b) {
    wide product = wide_product(a, b);
    sum->low += product.low;
    product.high += sum->low < product.low;
    sum->high += product.high;
    sum->top += sum->high < product.high;
}

static inline void accumulate_word(wide_sum *sum, word a) { accumulate(sum, a, 1); }

#endif
#endif
