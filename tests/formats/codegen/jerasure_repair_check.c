// Encodes with Jerasure, and then loses every set of up to m + 1 devices and repairs it with the
// header. Prints the columns of each set as a mask, and 1 if it came back or 0 if it was refused.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <jerasure.h>

#include "code.h"
#include "plain.h"  // The c format's header must be able to stand beside it.

#define REQUIRE(claim) do if (!(claim)) { fputs(#claim, stderr); exit(1); } while (0)

enum { k = ecc_k, m = ecc_m, w = ecc_w, n = k + m, size = 3 * w * PACKET };

static long good[n][size / sizeof(long)], disks[n][size / sizeof(long)], before[n][size / sizeof(long)];
static char *devices[n];
static int lost[m + 2];

static void lose(int count, int from) {
  unsigned long mask = 0;
  lost[count] = -1;
  memcpy(disks, good, sizeof disks);
  for (int i = 0; i < count; i++) {
    memset(devices[lost[i]], 0x55, size);
    mask |= 1ul << ecc_device_columns[lost[i]];
  }
  memcpy(before, disks, sizeof disks);
  const int status = ecc_repair_devices(lost, devices, devices + k, size, PACKET);
  REQUIRE(status == 0 || status == -1);
  REQUIRE(!memcmp(disks, status ? before : good, sizeof disks));
  printf("%lu %d\n", mask, !status);
  for (int next = from; count <= m && next < n; next++) {
    lost[count] = next;
    lose(count + 1, next + 1);
  }
}

int main(void) {
  for (int i = 0; i < n; i++) devices[i] = (char *)disks[i];
  for (int i = 0; i < k * size; i++) devices[i / size][i % size] = (char)(rand() >> 8);
  jerasure_bitmatrix_encode(k, m, w, ecc_bitmatrix, devices, devices + k, size, PACKET);
  memcpy(good, disks, sizeof disks);
  int twice[] = {1, 0, 1, -1}, stray[] = {n, -1};
  REQUIRE(ecc_repair_devices(twice, devices, devices + k, size, PACKET) == 0);
  REQUIRE(ecc_repair_devices(stray, devices, devices + k, size, PACKET) == -1);
  REQUIRE(ecc_repair_devices(twice, devices, devices + k, size - PACKET, PACKET) == -1);
  REQUIRE(ecc_repair_devices(twice, devices, devices + k, size, 0) == -1);
  REQUIRE(!memcmp(disks, good, sizeof disks));
  lose(0, 0);
  return 0;
}
