package wholefile_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/imagecodec/wholefile"
	"github.com/imghuff/imghuff/internal/testenv"
)

// With -v this lists the sizes.
func TestEverySharedFileComesBack(t *testing.T) {
	folders := []string{"cases", "formats", "originals"}
	if testing.Short() {
		folders = folders[:1]
	}
	for _, folder := range folders {
		root := testenv.Shared(t, folder) + string(filepath.Separator)
		err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() {
				return err
			}
			file, err := os.ReadFile(path)
			t.Run(folder+"/"+strings.TrimPrefix(path, root), func(t *testing.T) {
				hfi, packed := roundTrip(t, file, &wholefile.PackOptions{Exact: true})
				t.Logf("%s: %d to %d bytes, %d pages %s", entry.Name(), len(file), len(hfi), packed.Pages, packed.Original.Note)
				if packed.Original.Grade != raster.ExactBytes {
					t.Errorf("the grade is %d", packed.Original.Grade)
				}
			})
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}
