"""Rank over GF(256) in plain Python, which shares nothing with the checkers."""

from itertools import combinations

_POWERS = [1]
for _ in range(254):
    _POWERS.append(_POWERS[-1] << 1 ^ (0x11D if _POWERS[-1] & 0x80 else 0))
_LOGS = {power: log for log, power in enumerate(_POWERS)}


def rank_of(check, disks):
    basis = []
    for disk in disks:
        column = [int(entry) for entry in check[:, disk]]
        for pivot, earlier in basis:
            if column[pivot]:
                shift = _LOGS[column[pivot]] - _LOGS[earlier[pivot]]
                column = [
                    own ^ (other and _POWERS[(_LOGS[other] + shift) % 255])
                    for own, other in zip(column, earlier, strict=True)
                ]
        if any(column):
            basis.append((next(row for row, entry in enumerate(column) if entry), column))
    return len(basis)


def is_fatal(check, disks):
    return rank_of(check, disks) < len(disks)


def fatal_losses(check, size):
    return [lost for lost in combinations(range(check.shape[1]), size) if is_fatal(check, lost)]


def rack_losses(length, size, racks, disks):
    starts = range(0, length, size)
    for chosen in combinations(starts, racks):
        lost = [disk for start in chosen for disk in range(start, min(start + size, length))]
        for more in combinations(sorted(set(range(length)) - set(lost)), disks):
            yield [*lost, *more]


def is_rebuilt(check, disk, sources):
    """Whether the disk follows from the sources, with every other disk unread."""
    unread = [other for other in range(check.shape[1]) if other != disk and other not in sources]
    return rank_of(check, [*unread, disk]) > rank_of(check, unread)
