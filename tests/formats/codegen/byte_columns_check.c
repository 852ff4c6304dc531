/* Encode with ISA-L and with our C, and repair every loss of up to MOST disks with both,
 * from only the survivors that repair_matrix names.
 *
 * Prints the encoded disks in hexadecimal, and then each loss with the fragments that ISA-L's repair
 * read, or -1. ISAL(name), PF(name), ENCODE and MOST come from the command line.
 */
#include <assert.h>
#include <isa-l/erasure_code.h>
#include <stdio.h>
#include <stdlib.h>

#include "code.h"
#include "isal.h"

enum { K = ISAL(k), P = ISAL(p), M = ISAL(m), LARGE = 16384 + 300, SMALL = 161 };

static unsigned char whole[M][LARGE], copy[M][LARGE], tables[32 * K * P];
static unsigned char *disks[M], *fragments[M];

static void restore(int size) {
    for (int j = 0; j < M; j++) memcpy(copy[j], whole[j], size);
}

static int is_whole(int size) {
    for (int j = 0; j < M; j++)
        if (memcmp(copy[j], whole[j], size)) return 0;
    return 1;
}

static int repair(const int *lost, int count, int size) {
    int survivors[K], places[P + 2];
    unsigned char matrix[(P + 1) * K], *inputs[K], *outputs[P + 1], *given[M] = {0};
    const int n = ISAL(repair_matrix)(lost, count, survivors, matrix);
    for (int i = 0; i < count; i++) places[i] = ISAL(disk_of_fragment)[lost[i]];
    places[count] = places[0];
    restore(size);
    for (int i = 0; n >= 0 && i < count; i++) memset(fragments[lost[i]], 0xa5, size);
    for (int i = 0; i < count; i++) given[places[i]] = disks[places[i]];
    for (int j = 0; j < n; j++) given[ISAL(disk_of_fragment)[survivors[j]]] = fragments[survivors[j]];
    assert(n <= K);
    assert(PF(repair)(given, size, places, count + 1) == (n < 0 ? -1 : 0) && is_whole(size));
    if (n < 0) return n;
    for (int j = 0; j < n; j++) inputs[j] = fragments[survivors[j]];
    for (int i = 0; i < count; i++) memset(outputs[i] = fragments[lost[i]], 0x5a, size);
    ec_init_tables(n, count, matrix, tables);
    ec_encode_data(size, n, count, tables, inputs, outputs);
    assert(is_whole(size));
    return n;
}

static void try_losses(int *lost, int count) {
    for (int next = count ? lost[count - 1] + 1 : 0; next < M; next++) {
        lost[count] = next;
        printf("%d", repair(lost, count + 1, count ? SMALL : LARGE));
        for (int i = 0; i <= count; i++) printf(" %d", ISAL(disk_of_fragment)[lost[i]]);
        printf("\n");
        if (count + 1 < MOST) try_losses(lost, count + 1);
    }
}

int main(void) {
    int lost[P + 1] = {M};
    for (int j = 0; j < M; j++) {
        disks[j] = copy[j];
        fragments[j] = copy[ISAL(disk_of_fragment)[j]];
        for (int at = 0; at < LARGE; at++) copy[j][at] = (unsigned char)rand();
    }
    ec_init_tables(K, P, ISAL(coding_matrix), tables);
    ec_encode_data(LARGE, K, P, tables, fragments, fragments + K);
    memcpy(whole, copy, sizeof whole);
    for (int i = 0; i < P; i++) memset(fragments[K + i], 1, LARGE);
    ENCODE(disks, LARGE);
    assert(is_whole(LARGE));
    assert(PF(repair)(disks, SMALL, lost, 1) == -1 && PF(repair)(disks, SMALL, lost, -1) == -1);
    assert(PF(repair)(disks, SMALL, lost, 0) == 0);
    for (int j = 0; j < M; j++) {
        for (int at = 0; at < 512; at++) printf("%02x", whole[j][at]);
        printf("\n");
    }
    try_losses(lost, 0);
    return 0;
}
