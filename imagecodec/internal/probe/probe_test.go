package probe

import (
	"testing"

	"github.com/imghuff/imghuff/imagecodec/internal/scenes"
	"github.com/imghuff/imghuff/imagecodec/internal/tiletest"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

func TestClassify(t *testing.T) {
	for name, want := range map[string]Content{
		"blank": TwoLevel, "page": TwoLevel, "text": Plateaus, "terraces": Regions, "photo": Tone, "noise": Tone,
	} {
		for bytesPerSample := 1; bytesPerSample <= 2; bytesPerSample++ {
			if got := Classify(tiletest.Drawings[name](640, 480, bytesPerSample)).Content; got != want {
				t.Errorf("%s, %d bytes a sample: got %d, want %d", name, bytesPerSample, got, want)
			}
		}
	}
}

func TestOnlyTheOrderOfLevelsMatters(t *testing.T) {
	tiletest.EachTile(t, func(t *testing.T, tile raster.Plane) {
		for y := range tile.Height {
			for x := range tile.Width {
				tile.Set(x, y, tile.At(x, y)/4%16)
			}
		}
		if adjacent, scattered := Classify(tile), Classify(tiletest.Scatter(tile)); adjacent != scattered {
			t.Errorf("%d×%d: %v with adjacent levels, %v with scattered ones", tile.Width, tile.Height, adjacent, scattered)
		}
	})
}

func TestTexture(t *testing.T) {
	type signs struct{ noisy, periodic, holes bool }
	wanted := map[string]signs{
		"photo": {}, "noise-3": {noisy: true}, "counts-1": {noisy: true}, "no-data-specks": {holes: true},
		"interlaced": {periodic: true}, "mosaic-2x2": {noisy: true, periodic: true},
	}
	for _, scene := range scenes.All {
		if want, ok := wanted[scene.Name]; ok {
			var texture Texture
			texture.Measure(scene.Page(300, 200, scenes.Storages[1], 1).Planes[0])
			_, excess := texture.Hole()
			if got := (signs{texture.Noisy(), texture.Periodic(), excess > Bit/8}); got != want {
				t.Errorf("%s: got %+v, want %+v", scene.Name, got, want)
			}
		}
	}
}

func TestSparseContentOnAFlatGround(t *testing.T) {
	tile, icon := tiletest.Blank(1024, 1024, 1), tiletest.Photo(200, 200, 1)
	for y := range icon.Height {
		copy(tile.Row(y), icon.Row(y))
	}
	if got := Classify(tile).Content; got != Plateaus {
		t.Errorf("got %d", got)
	}
}
