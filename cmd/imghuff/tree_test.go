package main

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"image"
	"image/jpeg"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/testenv"
)

// treeOf describes each file and folder under root by its time and content.
func treeOf(root string) (map[string]string, error) {
	tree := map[string]string{}
	err := fs.WalkDir(os.DirFS(root), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		info, err := os.Stat(filepath.Join(root, path))
		if err != nil {
			return err
		}
		var content []byte
		if !info.IsDir() {
			content, err = os.ReadFile(filepath.Join(root, path))
		}
		tree[path] = fmt.Sprintf("%v, %d bytes, %x", info.ModTime(), len(content), sha256.Sum256(content))
		return err
	})
	return tree, err
}

// compareTrees returns an error for each difference in names, times or bytes.
func compareTrees(wantRoot, gotRoot string) error {
	want, wantErr := treeOf(wantRoot)
	got, gotErr := treeOf(gotRoot)
	differences := []error{wantErr, gotErr}
	all := maps.Clone(want)
	maps.Copy(all, got)
	for path := range all {
		if got[path] != want[path] {
			differences = append(differences, fmt.Errorf("%s: got %q, want %q", path, got[path], want[path]))
		}
	}
	return errors.Join(differences...)
}

func TestSharedFilesComeBackExactly(t *testing.T) {
	for _, folder := range []string{"cases", "formats"} {
		t.Run(folder, func(t *testing.T) {
			if t.Parallel(); testing.Short() && folder != "cases" {
				t.Skip("takes seconds")
			}
			originals, archive, restored := testenv.Shared(t, folder), t.TempDir(), t.TempDir()
			mustRun(t, "encode", "-r", "--exact", originals, "-o", archive)
			mustRun(t, "verify", "-r", "--exact", archive, "--against", originals)
			mustRun(t, "decode", "-r", archive, "-o", restored)
			if err := compareTrees(originals, restored); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestAPictureThatWasLeftOutFailsVerification(t *testing.T) {
	original, stripped := testenv.Shared(t, "cases", "shot.dng"), filepath.Join(t.TempDir(), "shot.hfi")
	mustRun(t, "encode", "--strip", original, "-o", stripped)
	out, err := exec.Command("imghuff", "verify", stripped, "--against", original).CombinedOutput()
	if err == nil || !strings.Contains(string(out), "holds a picture that this file does not") {
		t.Errorf("ended with %v: %s", err, out)
	}
}

func TestAJPEGThatIsKeptAsItIsStillHasPixels(t *testing.T) {
	t.Chdir(t.TempDir())
	var file bytes.Buffer
	picture := image.NewGray(image.Rect(0, 0, 40, 30))
	copy(picture.Pix, texturePGM(picture.Rect))
	if err := errors.Join(jpeg.Encode(&file, picture, nil), os.WriteFile("a.jpg", file.Bytes(), 0o644)); err != nil {
		t.Fatal(err)
	}
	for _, line := range []string{
		"encode --exact a.jpg", "encode a.jpg", "verify a.jpg.hfi --against a.hfi", "hist a.jpg.hfi",
		"decode a.jpg.hfi -o b.jpeg", "verify --exact a.jpg.hfi --against b.jpeg",
		"decode a.hfi", "verify a.jpg.hfi --against a.png",
		"decode a.jpg.hfi --page 1 --region 3,4,20,10", "decode a.hfi --region 3,4,20,10 -o part.pgm",
		"encode part.pgm", "verify part.hfi --against a.jpg.png",
	} {
		mustRun(t, strings.Fields(line)...)
	}
}

func TestAStoredExtensionCannotSteerTheOutput(t *testing.T) {
	for _, extension := range []string{"/../../escaped.png", "./../escaped", `.\..\escaped`} {
		t.Chdir(t.TempDir())
		var file bytes.Buffer
		options := &imagecodec.Options{Original: &raster.Original{Source: raster.PNG, Extension: extension, ExtensionKnown: true}}
		err := imagecodec.Encode(&file, image.NewGray(image.Rect(0, 0, 4, 4)), options)
		if err := errors.Join(err, os.WriteFile("a.hfi", file.Bytes(), 0o644)); err != nil {
			t.Fatal(err)
		}
		mustRun(t, "decode", "a.hfi", "-o", "out/")
		if all, out := namesIn("."), namesIn("out"); len(all) != 2 || !slices.Equal(out, []string{"a.png"}) {
			t.Errorf("with %q there are %q, and in out %q", extension, all, out)
		}
	}
}

func TestAConversionNamesWhatItLeavesOut(t *testing.T) {
	cases := testenv.Shared(t, "cases")
	t.Chdir(t.TempDir())
	for name, want := range map[string]string{
		"shot.dng": "--page 2 takes the first", "gap_header.tif": "besides its pages", "jpeg_thumb.tif": "besides its pages",
	} {
		mustRun(t, "encode", filepath.Join(cases, name), "-o", name+".hfi")
		out, err := exec.Command("imghuff", "decode", name+".hfi", "-o", name+".png").CombinedOutput()
		if err != nil || !strings.Contains(string(out), want) {
			t.Errorf("%s ended with %v: %s", name, err, out)
		}
	}
	mustRun(t, "decode", "shot.dng.hfi", "--page", "2", "-o", "raw.pgm")
}
