/* A right search as a textbook has it: static, the pattern first, int lengths, and beside a main. */
#include <stdio.h>
#include <stdlib.h>

static int kmp(const char *pat, int m, const char *txt, int n)
{
    int *border = malloc(((size_t)m + 1) * sizeof *border);
    if (!border)
        abort();
    border[0] = -1;
    for (int i = 0, k = -1; i < m; border[++i] = ++k)
        while (k >= 0 && pat[i] != pat[k])
            k = border[k];
    int i = 0;
    int k = 0;
    for (; i < n && k < m; i++, k++)
        while (k >= 0 && txt[i] != pat[k])
            k = border[k];
    free(border);
    return k == m ? i - m : -1;
}

int main(void)
{
    printf("%d\n", kmp("nan", 3, "banana", 6));
}
