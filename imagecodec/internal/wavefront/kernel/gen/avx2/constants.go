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

// eachDword, eachWord and eachByte return a register's worth of one value.
func eachDword(v uint32) Mem {
	return table(fmt.Sprintf("each%08x", v), ymmBytes, func(i int) byte { return byte(v >> (i % 4 * 8)) })
}

func eachWord(v uint16) Mem { return eachDword(uint32(v) * 0x00010001) }
func eachByte(v uint8) Mem  { return eachDword(uint32(v) * 0x01010101) }

// zeroByte in a VPSHUFB control yields zero.
const zeroByte = 0x80

// laneMask selects one word of a register.
func laneMask(lane int) Mem {
	return table(fmt.Sprintf("lane%d", lane), ymmBytes, func(i int) byte {
		if i/2 == lane {
			return 0xFF
		}
		return 0
	})
}

func swapBytes() Mem {
	return table("swapBytes", ymmBytes, func(i int) byte { return byte(i%16) ^ 1 })
}

// thirdByte moves the third byte of each dword to its bottom and clears the rest.
func thirdByte() Mem {
	return table("thirdByte", ymmBytes, func(i int) byte {
		if i%4 == 0 {
			return byte(i%16 + 2)
		}
		return zeroByte
	})
}
