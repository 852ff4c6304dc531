// Encodes with an exported package, and repairs every loss of up to so many shards from only the
// survivors that it names. Prints the disks in hexadecimal, and then each loss as the count of
// shards read, or -1, and its disks. The test adds main.go, which calls check for each package.
package main

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand"
)

type code struct {
	diskOfShard  []int
	fatal        error
	encode       func([][]byte) error
	repair       func([][]byte, []int) error
	repairMatrix func([]int) ([]int, [][]byte, error)
}

func require(claim bool) {
	if !claim {
		panic("a claim is false")
	}
}

func (c code) try(whole [][]byte, lost []int, size int) int {
	survivors, _, err := c.repairMatrix(lost)
	shards := make([][]byte, len(whole))
	if err != nil {
		require(errors.Is(err, c.fatal) && errors.Is(c.repair(shards, lost), c.fatal))
		return -1
	}
	for _, j := range survivors {
		shards[j] = whole[j][:size]
	}
	shards[survivors[0]] = nil
	require(c.repair(shards, lost) != nil && shards[lost[0]] == nil)
	shards[survivors[0]], shards[lost[0]] = whole[survivors[0]][:size], bytes.Repeat([]byte{7}, size)
	require(c.repair(shards, lost) == nil)
	for _, j := range lost {
		require(bytes.Equal(shards[j], whole[j][:size]))
	}
	return len(survivors)
}

func (c code) tryLosses(whole [][]byte, lost []int, from, most, size int) {
	for next := from; next < len(whole) && len(lost) < most; next++ {
		more := append(lost[:len(lost):len(lost)], next)
		fmt.Print(c.try(whole, more, size))
		for _, j := range more {
			fmt.Print(" ", c.diskOfShard[j])
		}
		fmt.Println()
		c.tryLosses(whole, more, next+1, most, 13)
	}
}

func (c code) check(most int) {
	const size = 8192 + 77
	whole, disks := make([][]byte, len(c.diskOfShard)), make([][]byte, len(c.diskOfShard))
	for j, disk := range c.diskOfShard {
		whole[j] = make([]byte, size)
		rand.Read(whole[j])
		disks[disk] = whole[j]
	}
	require(c.encode(whole) == nil && c.repair(whole, nil) == nil && c.encode(whole[1:]) != nil)
	require(c.repair(whole, []int{-1}) != nil && c.repair(whole, []int{len(whole)}) != nil)
	for _, first := range [][]byte{nil, whole[0][1:]} {
		require(c.encode(append([][]byte{first}, whole[1:]...)) != nil)
	}
	for _, disk := range disks {
		fmt.Printf("%x\n", disk[size-512:])
	}
	c.tryLosses(whole, nil, 0, most, size)
}
