"""The search for a code over GF(256) that meets a demand: racks, lost disks and reads."""
