/* Products of two words and sums of such products. FASTKOV_PORTABLE forces the paths in standard C. */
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

#else

static inline wide wide_product(word a, word b) {
    const word mask = 0xffffffffULL;
    word low = (a & mask) * (b & mask);
    word first = (a >> 32) * (b & mask) + (low >> 32);
    word second = (a & mask) * (b >> 32) + (first & mask);
    wide result = {a * b, (a >> 32) * (b >> 32) + (first >> 32) + (second >> 32)};
    return result;
}

#endif

#if defined(__x86_64__) && defined(__GNUC__) && defined(__LP64__) && !defined(FASTKOV_PORTABLE)
#define FASTKOV_X86_64

/* Written with 128-bit integers, these sums go through the stack in GCC's code. Every x86-64 has the instructions. */

static inline void accumulate(wide_sum *sum, word a, word b) {
    __asm__("mulq %4\n\taddq %%rax, %0\n\tadcq %%rdx, %1\n\tadcq $0, %2"
            : "+r"(sum->low), "+r"(sum->high), "+r"(sum->top), "+a"(a)
            : "rm"(b)
            : "rdx", "cc");
}

static inline void accumulate_word(wide_sum *sum, word a) {
    __asm__("addq %3, %0\n\tadcq $0, %1\n\tadcq $0, %2"
            : "+r"(sum->low), "+r"(sum->high), "+r"(sum->top)
            : "rm"(a)
            : "cc");
}

#else

static inline void accumulate(wide_sum *sum, word a, word b) {
    wide product = wide_product(a, b);
    sum->low += product.low;
    product.high += sum->low < product.low;
    sum->high += product.high;
    sum->top += sum->high < product.high;
}

static inline void accumulate_word(wide_sum *sum, word a) {
    word carry;
    sum->low += a;
    carry = sum->low < a;
    sum->high += carry;
    sum->top += sum->high < carry;
}

#endif
#endif
