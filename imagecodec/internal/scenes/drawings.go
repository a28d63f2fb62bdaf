package scenes

import "math"

// light is a picture before the sensor: clouds with sharp edges, from about 0 to 1.
func (c *canvas) light() picture {
	shade, shapes := c.clouds(64), c.clouds(128)
	return func(x, y int) float64 { return 0.75*shade(x, y) + 0.1*float64(int(shapes(x, y)*9)%3) }
}

// sense adds a sensor's noise to an amount of light.
func (c *canvas) sense(light float64) float64 {
	return c.level(light*c.white + c.NormFloat64()*math.Sqrt(c.white)/16)
}

func photo(c *canvas) picture {
	light := c.light()
	return func(x, y int) float64 { return c.sense(light(x, y)) }
}

// depth is terraces that lie further apart with distance, as from a stereo camera, with holes.
func depth(c *canvas) picture {
	distance, holes := c.clouds(256), c.clouds(16)
	return func(x, y int) float64 {
		if holes(x, y) > 0.85 {
			return 0
		}
		return c.level(c.white * 30 / math.Round(30+90*max(distance(x, y), 0)+0.3*c.Float64()))
	}
}

func ramp(c *canvas) picture {
	return func(x, y int) float64 { return math.Mod(float64(3*x+y*2), c.white+1) }
}

// discs labels n objects on a ground of zeros.
func discs(n int) drawing {
	return func(c *canvas) picture {
		values := make([]float64, c.width*c.height)
		largest := 2 + int(math.Sqrt(float64(len(values)/n))/3)
		for range n {
			cx, cy, r, label := c.IntN(c.width), c.IntN(c.height), 1+c.IntN(largest), c.level(c.Float64()*c.white)
			for y := max(cy-r, 0); y < min(cy+r+1, c.height); y++ {
				for x := max(cx-r, 0); x < min(cx+r+1, c.width); x++ {
					if (x-cx)*(x-cx)+(y-cy)*(y-cy) < r*r {
						values[y*c.width+x] = label
					}
				}
			}
		}
		return func(x, y int) float64 { return values[y*c.width+x] }
	}
}

// cells labels a tissue of touching cells of about this size.
func cells(size int) drawing {
	return func(c *canvas) picture {
		across := c.width/size + 3
		seeds := make([][3]int, across*(c.height/size+3))
		for i := range seeds {
			seeds[i] = [3]int{(i%across-1)*size + c.IntN(size), (i/across-1)*size + c.IntN(size), c.IntN(int(c.white))}
		}
		return func(x, y int) float64 {
			nearest, label := math.MaxInt, 0
			for k := range 9 {
				s := seeds[(y/size+k/3)*across+x/size+k%3]
				if d := (x-s[0])*(x-s[0]) + (y-s[1])*(y-s[1]); d < nearest {
					nearest, label = d, s[2]
				}
			}
			return float64(label)
		}
	}
}

// counts is photons under even light.
func counts(mean float64) drawing {
	return func(c *canvas) picture { return func(int, int) float64 { return c.poisson(mean) } }
}

// spots is photons from bright patches on a dark ground.
func spots(ground, peak float64) drawing {
	return func(c *canvas) picture {
		field := c.clouds(32)
		return func(x, y int) float64 { return c.poisson(ground + peak*math.Pow(max(field(x, y)-0.6, 0)*2.5, 2)) }
	}
}

// noise is a dark frame.
func noise(deviation float64) drawing {
	return func(c *canvas) picture {
		return func(int, int) float64 { return c.level(100 + deviation*c.NormFloat64()) }
	}
}

// sparse is zeros, and this share of samples of a few dozen unrelated values.
func sparse(share float64) drawing {
	return func(c *canvas) picture {
		var values [64]float64
		for i := range values {
			values[i] = c.level(c.Float64() * c.white)
		}
		return func(int, int) float64 {
			if c.Float64() >= share {
				return 0
			}
			return values[int(c.ExpFloat64()*9)%len(values)]
		}
	}
}

// sparseLocal is zeros and unrelated values, of which each band of rows has a few of its own.
func sparseLocal(c *canvas) picture {
	var values [5]float64
	return func(x, y int) float64 {
		for i := 0; i < len(values) && x == 0 && y%3 == 0; i++ {
			values[i] = c.level(c.Float64() * c.white)
		}
		if c.IntN(4) > 0 {
			return 0
		}
		return values[c.IntN(len(values))]
	}
}

// mosaic is a sensor behind a repeating block of filters.
func mosaic(across, down int) drawing {
	return func(c *canvas) picture {
		light, gains := c.light(), make([]float64, across*down)
		for i, order := range c.Perm(len(gains)) {
			gains[i] = [...]float64{1, 0.45, 0.7, 1}[order%4]
		}
		return func(x, y int) float64 { return c.sense(light(x, y) * gains[y%down*across+x%across]) }
	}
}

// interlaced has a camera move between the even rows and the odd ones.
func interlaced(c *canvas) picture {
	light := c.light()
	return func(x, y int) float64 { return c.sense(light(x+y%2*19, y)) }
}

// columnOffsets is a sensor with an amplifier for each column.
func columnOffsets(c *canvas) picture {
	light, offsets := c.light(), make([]float64, c.width)
	for x := range offsets {
		offsets[x] = 0.03 * c.NormFloat64()
	}
	return func(x, y int) float64 { return c.sense(light(x, y) + offsets[x]) }
}

func enlarged(factor float64) drawing {
	return func(c *canvas) picture {
		small := c.fixed(photo(c))
		return func(x, y int) float64 { return small(int(float64(x+1)/factor)%c.width, int(float64(y)/factor)) }
	}
}

// orderedDither has Bayer's matrix of this side, a power of two.
func orderedDither(side, levels int) drawing {
	return func(c *canvas) picture {
		light, steps := c.light(), float64(levels-1)
		return func(x, y int) float64 {
			rank := 0
			for bit := 0; 1<<bit < side; bit++ {
				rank = rank<<2 | (x^y)>>bit&1<<1 | y>>bit&1
			}
			return c.level(math.Floor(light(x, y)*steps+float64(rank)/float64(side*side)) / steps * c.white)
		}
	}
}

// halftone is a printer's screen of round dots at 45°.
func halftone(period int) drawing {
	return func(c *canvas) picture {
		light, turn := c.light(), 2*math.Pi/float64(period)
		return func(x, y int) float64 {
			threshold := 0.5 + 0.25*(math.Cos(turn*(float64(x+y)+0.3))+math.Cos(turn*(float64(x-y)+0.1)))
			return c.level(math.Floor(light(x, y)+threshold) * c.white)
		}
	}
}

// diffused is Floyd and Steinberg's dither.
func diffused(c *canvas) picture {
	light, pitch := c.light(), c.width+2
	carried := make([]float64, pitch*(c.height+1))
	return func(x, y int) float64 {
		at := y*pitch + x + 1
		want := light(x, y) + carried[at]
		got := min(max(math.Round(want), 0), 1)
		for i, offset := range [...]int{1, pitch - 1, pitch, pitch + 1} {
			carried[at+offset] += (want - got) * [...]float64{7, 3, 5, 1}[i] / 16
		}
		return got * c.white
	}
}

// nearCopies is a grid of copies of one photo, with this share of each copy's samples off by one.
func nearCopies(across, down int, changed float64) drawing {
	return func(c *canvas) picture {
		original, width, height := c.fixed(photo(c)), (c.width+across-1)/across, (c.height+down-1)/down
		return func(x, y int) float64 {
			v := original(x%width, y%height)
			if c.Float64() < changed {
				v += float64(2*c.IntN(2) - 1)
			}
			return c.level(v)
		}
	}
}

// saturated is a round field of view in a white surround.
func saturated(c *canvas) picture {
	inside := photo(c)
	return func(x, y int) float64 {
		if math.Hypot(float64(x)/float64(c.width)-0.5, float64(y)/float64(c.height)-0.5) > 0.4 {
			return c.white
		}
		return inside(x, y)
	}
}

func missingRegions(c *canvas) picture {
	known, coast := photo(c), c.clouds(64)
	return func(x, y int) float64 {
		if coast(x, y) > 0.5 {
			return noData
		}
		return known(x, y)
	}
}

// missingSpecks has dead pixels, one in thirty.
func missingSpecks(c *canvas) picture {
	known := photo(c)
	return func(x, y int) float64 {
		if c.IntN(30) == 0 {
			return noData
		}
		return known(x, y)
	}
}
