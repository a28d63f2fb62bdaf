package main

import (
	"encoding/binary"
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

var tables = map[string]Mem{}

// table declares read-only data, once for each name.
func table(name string, size int, byteAt func(i int) byte) Mem {
	if m, ok := tables[name]; ok {
		return m
	}
	tables[name] = GLOBL(name, RODATA|NOPTR)
	for offset := 0; offset < size; offset += 8 {
		var chunk [8]byte
		for i := range chunk {
			chunk[i] = byteAt(offset + i)
		}
		DATA(offset, U64(binary.LittleEndian.Uint64(chunk[:])))
	}
	return tables[name]
}

// held has the constants that the current kernel keeps in registers, and fills their loads.
var (
	held  map[string]vector
	fills []func()
)

// withConstants runs body. AVX2 takes constants from memory; AVX-512 has the
// registers to hold them. Which ones it needs is known only after the body, so
// their loads stand behind it, and the kernel jumps there first.
func withConstants(body func()) {
	if !*avx512 {
		body()
		return
	}
	held, fills = map[string]vector{}, nil
	JMP(LabelRef("constants"))
	Label("start")
	body()
	Label("constants")
	for _, fill := range fills {
		fill()
	}
	JMP(LabelRef("start"))
}

// hold keeps a kernel's first constants in registers, and loads the others where they are used.
func hold(name string, fill func(vector)) vector {
	const mostHeld = 12
	if held[name] != nil {
		return held[name]
	}
	v := newVector()
	if len(held) < mostHeld {
		held[name], fills = v, append(fills, func() { fill(v) })
	} else {
		fill(v)
	}
	return v
}

// constant returns a register's worth of bytes.
func constant(name string, byteAt func(i int) byte) Op {
	m := table(name, registerBytes, byteAt)
	if !*avx512 {
		return m
	}
	return hold(name, func(v vector) { move(m, v) })
}

// wordConstant is constant for words.
func wordConstant(name string, wordAt func(i int) int) Op {
	return constant(name, func(i int) byte { return byte(wordAt(i/2) >> (i % 2 * 8)) })
}

// eachDword, eachWord and eachByte return a register's worth of one value.
func eachDword(v uint32) Op {
	name, byteAt := fmt.Sprintf("each%08x", v), func(i int) byte { return byte(v >> (i % 4 * 8)) }
	if !*avx512 {
		return constant(name, byteAt)
	}
	m := table(name, 8, byteAt)
	return hold(name, func(v vector) { VPBROADCASTD(m, v) })
}

func eachWord(v uint16) Op { return eachDword(uint32(v) * 0x00010001) }
func eachByte(v uint8) Op  { return eachDword(uint32(v) * 0x01010101) }

// zeroByte in a VPSHUFB control yields zero.
const zeroByte = 0x80

// laneMask selects one word of a register.
func laneMask(lane int) Op {
	return constant(fmt.Sprintf("lane%d", lane), func(i int) byte {
		if i/2 == lane {
			return 0xFF
		}
		return 0
	})
}

func swapBytes() Op {
	return constant("swapBytes", func(i int) byte { return byte(i%16) ^ 1 })
}

// thirdByte moves the third byte of each dword to its bottom and clears the rest.
func thirdByte() Op {
	return constant("thirdByte", func(i int) byte {
		if i%4 == 0 {
			return byte(i%16 + 2)
		}
		return zeroByte
	})
}
