package main

import (
	"cmp"
	"fmt"
	"image"
	"io"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/access"
	"github.com/imghuff/imghuff/internal/byteorder"
)

// read puts out the samples of the requested pages, or of all: little-endian, with
// their planes interleaved. Its first reply says what they are.
func read(l *link, r *request) error {
	return withFile(l, r, func(data *io.SectionReader) error {
		file, err := open(data, r)
		if err != nil {
			return err
		}
		region := image.Rect(0, 0, r.Region[2], r.Region[3]).Add(image.Pt(r.Region[0], r.Region[1]))
		var c *content
		if r.Pages == nil {
			c, err = inspect(data)
		} else {
			c, err = describe(file, r.Pages)
		}
		if err == nil {
			err = c.crop(region, r.MaxPixels)
		}
		if err != nil {
			return err
		}
		l.reply.Content = c
		d := decoder{link: l, file: file, region: region}
		d.group.SetLimit(cmp.Or(r.Threads, runtime.GOMAXPROCS(0)))
		done := 0
		for _, run := range c.Runs {
			for i := 0; i < run.Count && err == nil; i, done = i+1, done+1 {
				page := done
				if r.Pages != nil {
					page = r.Pages[done]
				}
				err = d.decode(page+1, run.form, len(c.Runs)+run.Count > 2)
			}
		}
		return cmp.Or(d.group.Wait(), err)
	})
}

// describe turns negative numbers, which count from the end, into the others.
func describe(file *imagecodec.File, pages []int) (*content, error) {
	c := &content{Runs: []run{}, Pages: file.Pages(), Array: file.Original().Array}
	for i, number := range pages {
		if c.Pages > 0 && (number < -c.Pages || number >= c.Pages) {
			return nil, misuse{"index", fmt.Sprintf("there is no page %d: the file has %d, counted from 0", number, c.Pages)}
		}
		if pages[i] = max(number, 0); number < 0 && c.Pages > 0 {
			pages[i] = number + c.Pages
		}
		page, err := file.Describe(pages[i] + 1)
		if err != nil {
			return nil, err
		}
		if c.add(formOf(page)); len(pages) == 1 {
			c.Picture = pictureOf(page)
		}
	}
	return c, nil
}

// crop makes the runs those of the region, which is empty for whole pages, and holds them to the limit.
func (c *content) crop(region image.Rectangle, maxPixels int64) error {
	for i := range c.Runs {
		r := &c.Runs[i]
		if !region.In(image.Rect(0, 0, r.Width, r.Height)) {
			return misuse{"value", fmt.Sprintf("the region is not within the page's %d×%d pixels", r.Width, r.Height)}
		}
		if !region.Empty() {
			r.Width, r.Height = region.Dx(), region.Dy()
		}
		page := raster.Page{Width: r.Width, Height: r.Height, Bits: 8 * r.Size, Extras: make([]raster.Extra, r.Planes-1)}
		if err := page.CheckSize(maxPixels); err != nil {
			return err
		}
	}
	return nil
}

type decoder struct {
	*link
	file   *imagecodec.File
	region image.Rectangle
	group  errgroup.Group // pages on their way into the output
}

// decode puts out one page. A single plane is decoded right into the output, and one of many beside the others.
func (d *decoder) decode(number int, f form, oneOfMany bool) error {
	const sharedWork = 96 * 96 // smaller pages are coded together, and decoded once for all
	size := f.samples() * int64(f.Size)
	direct := f.Planes == 1 && size <= int64(len(d.output))
	if !direct || size > int64(len(d.output)-d.reply.Filled) {
		if err := d.group.Wait(); err != nil {
			return err
		}
	}
	if !direct {
		page, err := d.file.ReadPage(number, d.region, nil)
		if err == nil && formOf(page) != f {
			err = raster.FormatError("the file changed while it was read")
		}
		if err == nil {
			d.interleave(page.Planes)
			access.Recycle(page)
		}
		return err
	}
	into := []raster.Plane{{Width: f.Width, Height: f.Height, BytesPerSample: f.Size, Stride: f.Width * f.Size, Pix: d.room(int(size))}}
	work := func() error {
		_, err := d.file.ReadPage(number, d.region, into)
		byteorder.Swap(into[0].Pix, f.Size)
		return err
	}
	if !oneOfMany || f.samples() <= sharedWork {
		return work()
	}
	d.group.Go(work)
	return nil
}

func (d *decoder) interleave(planes []raster.Plane) {
	size := planes[0].BytesPerSample
	pixel := size * len(planes)
	run := len(d.output) / pixel * size
	for start := 0; start < len(planes[0].Pix); start += run {
		length := min(run, len(planes[0].Pix)-start)
		out := d.room(length * len(planes))
		for i, plane := range planes {
			copySamples(out[i*size:], pixel, plane.Pix[start:], size, size, length/size)
		}
		byteorder.Swap(out, size)
	}
}

// copySamples copies count samples, which are the given steps apart.
func copySamples(dst []byte, dstStep int, src []byte, srcStep, size, count int) {
	if dstStep == srcStep {
		copy(dst, src[:count*size])
		return
	}
	for b := range size {
		for i := range count {
			dst[i*dstStep+b] = src[i*srcStep+b]
		}
	}
}
