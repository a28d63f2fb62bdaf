package imagecodec

import (
	"errors"
	"io"
	"iter"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/internal/auto"
	"github.com/imghuff/imghuff/imagecodec/internal/container"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// PageInfo is what a .hfi file says about a page before it is decoded.
type PageInfo struct {
	Version               int         // of the file format
	Page                  raster.Page // with its metadata, but without Planes
	TileWidth, TileHeight int
	Coders                []CoderUse      // in order of first use
	Original              raster.Original // of the whole file
}

// CoderUse counts the tiles of a page that are coded in one way. Small pages
// that are coded together share out their tiles and bytes, so that sums are right.
type CoderUse struct {
	Coder Coder
	Kind  string // for Auto, the method that it chose, such as "wavefront"
	Tiles int
	Bytes int64 // of their payloads
}

// Inspect yields a description of each page, and ends after an error. It checks
// headers, metadata and the order of the tiles, but not their payloads, which
// it does not read if r is an [io.Seeker].
//
// For a file without pages it yields [ErrNoPages], with Version and Original.
func Inspect(r io.Reader) iter.Seq2[PageInfo, error] {
	return func(yield func(PageInfo, error) bool) {
		file, err := container.NewReader(r)
		for err == nil {
			var more bool
			if more, err = inspectNext(file, yield); err == nil && !more {
				return
			}
		}
		if !errors.Is(err, io.EOF) {
			yield(PageInfo{}, err)
		} else if file.Pages() == 0 {
			yield(PageInfo{Version: file.Version(), Original: file.Original()}, errNoPagesIn(file))
		}
	}
}

// inspectNext yields the next page, or those of the next run, and reports whether more are wanted.
func inspectNext(file *container.Reader, yield func(PageInfo, error) bool) (more bool, err error) {
	header, err := file.NextPage(0)
	if err != nil {
		return false, err
	}
	all := PageInfo{Version: file.Version(), Original: file.Original(), TileWidth: header.TileWidth, TileHeight: header.TileHeight}
	if header.Run != nil {
		all.TileWidth, all.TileHeight = header.PageSize()
	}
	for range header.Tiles() {
		number, length, err := file.SkipTile()
		if err == nil {
			err = all.count(number, length)
		}
		if err != nil {
			return false, err
		}
	}
	if err := file.EndPage(); err != nil {
		return false, err
	}
	for i := range header.Count() {
		info := all
		info.Page, info.Coders = header.Describe(i), slices.Clone(all.Coders)
		for j, use := range all.Coders {
			count, after := header.Count(), header.Count()-1-i
			info.Coders[j].Tiles, info.Coders[j].Bytes = (use.Tiles+after)/count, (use.Bytes+int64(after))/int64(count)
		}
		if !yield(info, nil) {
			return false, nil
		}
	}
	return true, nil
}

func (info *PageInfo) count(number uint8, length int) error {
	coder, err := coderOf(number)
	if err != nil {
		return err
	}
	use := CoderUse{Coder: coder}
	if coder == Auto {
		use.Kind = auto.Kind(number).String()
	}
	i := slices.IndexFunc(info.Coders, func(u CoderUse) bool { return u.Coder == use.Coder && u.Kind == use.Kind })
	if i < 0 {
		i, info.Coders = len(info.Coders), append(info.Coders, use)
	}
	info.Coders[i].Tiles++
	info.Coders[i].Bytes += int64(length)
	return nil
}
