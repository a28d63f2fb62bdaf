package main

import "github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"

func broadcast(sample address) vector { return dup(compute("MOVHU %v", sample), lanes16) }

func fillLeftHalo() {
	function("fillLeftHaloNEON", func() {
		l := newLine(param("steps"), "PixAbove", "ResAbove")
		fill := func(row, above string, edge vector) {
			start := l.start(row)
			for dx := -kernel.Halo; dx < 0; dx++ {
				v := whole.load(l.at(above, dx))
				store(stepAt(start, dx), ext(join(edge, v.half(0), v.part(2)), v, registerBytes-2))
			}
		}
		fill("Pix", "PixAbove", broadcast(stepAt(l.start("PixAbove"), 0)))
		fill("Res", "ResAbove", each16(0))
		end()
	})
}

func fillRightHalo() {
	function("fillRightHaloNEON", func() {
		l := newLine(param("steps"), "PixAbove", "ResAbove")
		fill := func(above, row string, edge vector) {
			start := l.start(row)
			for dx := range kernel.Halo {
				v := whole.load(stepAt(start, dx))
				store(l.at(above, dx), ext(v, join(v.part(1), v.half(1), edge), 2))
			}
		}
		fill("PixAbove", "Pix", broadcast(l.at("PixAbove", 0).plus(-2)))
		fill("ResAbove", "Res", each16(0))
		end()
	})
}
