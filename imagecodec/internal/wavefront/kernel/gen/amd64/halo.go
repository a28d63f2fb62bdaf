package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"
)

// fromStart counts a row's steps from the start of the line, not from the current step.
func (r row) fromStart() row { return row(Mem{Base: r.Base}) }

// shiftLanes copies a vector, moved by one lane up (+1) or down (−1), and fills the vacant lane.
func shiftLanes(dst, src Mem, direction int, fill vector) {
	if *avx512 {
		// A load at an offset would wait for the store that it overlaps, which is recent.
		// Lanes −1 and 32 wrap around to the second source.
		order := wordConstant(fmt.Sprint("shift", direction+1), func(lane int) int { return (lane - direction) & (2*kernel.Lanes - 1) })
		v := load(src)
		VPERMT2W(fill, order, v)
		move(v, dst)
		return
	}
	vacantHalf, vacantLane := 0, 0
	if direction < 0 {
		vacantHalf, vacantLane = halves-1, kernel.Lanes/halves-1
	}
	for half := range halves {
		v := load(src.Offset(half*registerBytes - 2*direction))
		if half == vacantHalf {
			v = choose(whereSet(load(laneMask(vacantLane))), fill, v)
		}
		move(v, dst.Offset(half*registerBytes))
	}
}

func fillLeftHalo() {
	function("fillLeftHalo", func() {
		l := newLine(intParam("steps"))
		pix, pixAbove, res, resAbove := l.row("Pix"), l.row("PixAbove"), l.row("Res"), l.row("ResAbove")
		edge, zero := broadcastWord(pixAbove.fromStart().at(0, 0)), zeros()
		for dx := -kernel.Halo; dx < 0; dx++ {
			shiftLanes(pix.fromStart().at(dx, 0), pixAbove.at(dx, 0), +1, edge)
			shiftLanes(res.fromStart().at(dx, 0), resAbove.at(dx, 0), +1, zero)
		}
		end()
	})
}

func fillRightHalo() {
	function("fillRightHalo", func() {
		newLine(intParam("steps")).fillRightHalo()
		end()
	})
}

// fillRightHalo needs the line to be just past its last step.
func (l *line) fillRightHalo() {
	fill := func(above, cur row, edge vector) {
		for dx := range kernel.Halo {
			shiftLanes(above.at(dx, 0), cur.fromStart().at(dx, 0), -1, edge)
		}
	}
	pixAbove := l.row("PixAbove")
	fill(pixAbove, l.row("Pix"), broadcastWord(pixAbove.at(0, 0).Offset(-2)))
	fill(l.row("ResAbove"), l.row("Res"), zeros())
}
