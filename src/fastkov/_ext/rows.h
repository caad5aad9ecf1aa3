/* A long number times one word: the innermost loop of the recurrence and of its check. */
#ifndef FASTKOV_ROWS_H
#define FASTKOV_ROWS_H

#include <stddef.h>

#include "wide.h"

#ifdef FASTKOV_X86_64

#include <cpuid.h>

/* Whether the processor has mulx, adcx and adox, which keep two chains of carries going at once. */
static int has_two_carries;

__attribute__((constructor)) static void look_at_the_processor(void) {
    unsigned a, b, c, d;
    has_two_carries = __get_cpuid_count(7, 0, &a, &b, &c, &d) && (b & bit_BMI2) && (b & bit_ADX);
}

#define FASTKOV_COLUMN(offset, carry, next)            \
    "mulx " #offset "(%[a]), %[low], %[" #next "]\n\t" \
    "adcx %[" #carry "], %[low]\n\t"                   \
    "adox " #offset "(%[out]), %[low]\n\t"             \
    "movq %[low], " #offset "(%[out])\n\t"

/* For one or more blocks of eight words. The loop's own instructions leave the flags alone. */
static inline word add_blocks(word *out, const word *a, size_t blocks, word factor) {
    word even = 0, odd, low;
    __asm__ volatile(
        "xorl %k[low], %k[low]\n"
        "1:\n\t"
        FASTKOV_COLUMN(0, even, odd) FASTKOV_COLUMN(8, odd, even)
        FASTKOV_COLUMN(16, even, odd) FASTKOV_COLUMN(24, odd, even)
        FASTKOV_COLUMN(32, even, odd) FASTKOV_COLUMN(40, odd, even)
        FASTKOV_COLUMN(48, even, odd) FASTKOV_COLUMN(56, odd, even)
        "leaq 64(%[a]), %[a]\n\t"
        "leaq 64(%[out]), %[out]\n\t"
        "leaq -1(%[blocks]), %[blocks]\n\t"
        "jrcxz 2f\n\t"
        "jmp 1b\n"
        "2:\n\t"
        "adcx %[blocks], %[even]\n\t"
        "adox %[blocks], %[even]"
        : [even] "+&r"(even), [odd] "=&r"(odd), [low] "=&r"(low), [a] "+&r"(a), [out] "+&r"(out), [blocks] "+&c"(blocks)
        : "d"(factor)
        : "cc", "memory");
    return even;
}

#endif

/* Add a*factor to the first `size` words of `out`, and return the word that is carried out of them. */
static inline word add_row(word *out, const word *a, size_t size, word factor) {
    word carry = 0;
    size_t i = 0;
#ifdef FASTKOV_X86_64
    if (size >= 8 && has_two_carries) {
        carry = add_blocks(out, a, size / 8, factor);
        i = size / 8 * 8;
    }
#endif
    for (; i < size; i++) {
        wide_sum column = {out[i], 0, 0};
        accumulate(&column, a[i], factor);
        accumulate_word(&column, carry);
        out[i] = column.low;
        carry = column.high;
    }
    return carry;
}

#endif
