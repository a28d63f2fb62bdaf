package imagecodec

import (
	"image"
	"math/bits"

	"github.com/imghuff/imghuff/imagecodec/internal/container"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// A tile's codes and its records take 100 to 300 bytes, which a small page
// cannot spare. So alike small pages are gathered into a run, and coded as one picture.
const (
	maxRunPagePixels = 96 * 96
	// A run is decoded, and lost, as a whole, so it stays well below a usual tile.
	runPixels        = 1 << 19
	runSampleBytes   = 1 << 21
	runMetadataBytes = 1 << 20
)

// A gathering is a run that is still growing. It holds copies of its pages.
type gathering struct {
	common        raster.Page
	planes        []*buffer
	metadata      []container.Attached
	metadataBytes int64
}

// suitsRun reports whether a page is small enough to wait for others.
func suitsRun(h *container.Header) bool {
	return h.Cells() == 1 && h.Page.Width*h.Page.Height <= maxRunPagePixels && sampleBytes(h) <= runSampleBytes/2 &&
		container.AttachedTo(&h.Page).Size() <= runMetadataBytes/2
}

// takes reports whether a page that suits a run can join this one.
func (g *gathering) takes(h *container.Header) bool {
	count := len(g.metadata) + 1
	return count <= container.MaxRunPages && count*h.Page.Width*h.Page.Height <= runPixels &&
		float64(count)*sampleBytes(h) <= runSampleBytes &&
		g.metadataBytes+container.AttachedTo(&h.Page).Size() <= runMetadataBytes && container.Alike(&g.common, &h.Page)
}

func newGathering(first *raster.Page) *gathering {
	g := &gathering{common: container.Detached(first), planes: make([]*buffer, len(first.Planes))}
	for i := range g.planes {
		g.planes[i] = runBuffers.get()
	}
	return g
}

func (g *gathering) add(p *raster.Page) {
	for i, plane := range p.Planes {
		for y := range plane.Height {
			g.planes[i].bytes = append(g.planes[i].bytes, plane.Row(y)...)
		}
	}
	attached := container.AttachedTo(p)
	g.metadata, g.metadataBytes = append(g.metadata, attached.Clone()), g.metadataBytes+attached.Size()
}

func (g *gathering) release() {
	for _, b := range g.planes {
		runBuffers.put(b)
	}
}

// picture returns what is to be coded. A single page needs no run.
func (g *gathering) picture(o *Options) (*raster.Page, *container.Run) {
	if len(g.metadata) == 1 {
		p := g.laidOut(g.common.Width, g.common.Height)
		p.Metadata.ICCProfile, p.Metadata.Entries = g.metadata[0].ICCProfile, g.metadata[0].Entries
		return p, nil
	}
	run := &container.Run{Width: g.common.Width, Height: g.common.Height, Unrolled: g.unrollingPays(o), Metadata: g.metadata}
	return g.laidOut(run.PictureSize()), run
}

// laidOut returns the first samples as a picture of the given size.
func (g *gathering) laidOut(width, height int) *raster.Page {
	p := g.common
	p.Width, p.Height = width, height
	for _, b := range g.planes {
		p.Planes = append(p.Planes, packedPlane(b.bytes, width, height, p.BytesPerSample()))
	}
	return &p
}

// unrollingPays reports whether the pages are smaller with each as one row, which
// puts the page before in the place of the row above. It tries both ways, a long run on its first pages.
func (g *gathering) unrollingPays(o *Options) bool {
	const wholeTrialPixels, trialPixels, trialPages, nearBytes = 1 << 17, 1 << 15, 12, 64
	width, height := g.common.Width, g.common.Height
	if height == 1 || !resemblesPageBefore(g.laidOut(width*height, len(g.metadata)).Planes[0], width) {
		return false
	}
	count := len(g.metadata)
	if count*width*height > wholeTrialPixels {
		count = min(count, max(trialPixels/(width*height), trialPages))
	}
	// Near a tie, the wide picture is faster, and is cut into fewer tiles.
	stacked := codedBytes(g.laidOut(width, height*count), o)
	return codedBytes(g.laidOut(width*height, count), o) <= stacked+nearBytes
}

// resemblesPageBefore reports whether samples are nearly as close to those of the page before
// as to those of the row above, or closer. It gets the pages unrolled.
func resemblesPageBefore(pages raster.Plane, pageWidth int) bool {
	const probes = 2048
	distance := func(a, b uint64) int { return bits.Len64(max(a, b) - min(a, b)) }
	columns := pages.Width - pageWidth
	places, toRow, toPage := columns*(pages.Height-1), 0, 0
	for at := 0; at < places; at += places/probes | 1 {
		x, y := pageWidth+at%columns, 1+at/columns
		toRow += distance(pages.At(x, y), pages.At(x-pageWidth, y))
		toPage += distance(pages.At(x, y), pages.At(x, y-1))
	}
	return toPage <= toRow+toRow/4
}

// codedBytes returns the size of a picture's tiles. A fault shows when the run itself is coded.
func codedBytes(p *raster.Page, o *Options) (size int) {
	header, err := headerFor(p, 0)
	if err != nil {
		return 0
	}
	for c := range piecesOf(header, image.Rect(0, 0, p.Width, p.Height)) {
		out := payloadBuffers.get()
		tiles, _ := c.encode(out, c.views(p.Planes, c.cell), o)
		for _, tile := range tiles {
			size += len(tile.Payload)
		}
		payloadBuffers.put(out)
	}
	return size
}

// pageOfRun returns the planes of the i-th page in a run's picture, sharing its samples.
func pageOfRun(picture []raster.Plane, run *container.Run, i int) []raster.Plane {
	planes := make([]raster.Plane, len(picture))
	for j, whole := range picture {
		size := run.Width * run.Height * whole.BytesPerSample
		planes[j] = packedPlane(whole.Pix[i*size:], run.Width, run.Height, whole.BytesPerSample)
	}
	return planes
}

// areaInPage returns the least rectangle of a run's i-th page that holds its part of an area of the picture.
func areaInPage(area image.Rectangle, run *container.Run, i int) image.Rectangle {
	page := image.Rect(0, 0, run.Width, run.Height)
	switch {
	case !run.Unrolled:
		return area.Sub(image.Pt(0, i*run.Height)).Intersect(page)
	case i < area.Min.Y || i >= area.Max.Y:
		return image.Rectangle{}
	}
	return image.Rect(0, area.Min.X/run.Width, run.Width, (area.Max.X-1)/run.Width+1)
}
