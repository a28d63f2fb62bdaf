package imagecodec

import (
	"fmt"

	"github.com/imghuff/imghuff/imagecodec/internal/container"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/access"
)

// Recipe records go through the pipeline as pieces do. Package access is the way to them.

// A recipe below minThreadedRecipe is not worth a goroutine.
const minThreadedRecipe = 32 << 10

func (w *Writer) writeRecipe(content []byte) error {
	if len(content) > access.MaxRecipeBytes {
		return w.fail(raster.LimitError(fmt.Sprintf("a part of a recipe is over the limit of %d bytes", access.MaxRecipeBytes)))
	}
	if err := w.endRun(); err != nil {
		return err
	}
	inPlace := len(content) < minThreadedRecipe || w.pipeline.threads == 1
	held, packed := recipeBuffers.get(), recipeBuffers.get()
	if !inPlace || len(content) < minThreadedRecipe {
		held.bytes = append(held.bytes, content...)
		content = held.bytes
	}
	w.pipeline.submit(inPlace, func() error {
		defer recipeBuffers.put(held)
		packed.bytes = container.Pack(packed.bytes, content, w.options.effort())
		return nil
	}, func() error {
		defer recipeBuffers.put(packed)
		return w.file.WriteRecipe(packed.bytes)
	})
	return w.pipeline.settle(recipesAhead(len(content)))
}

// A recipe is a recipe record on its way out of the file.
type recipe struct {
	packed, unpacked *buffer
	content          []byte // lies in one of the two
}

func (r *Reader) onRecipe(take func([]byte) error) {
	if file, strict := r.file.(*container.Reader); strict && r.options.Page == 0 {
		file.KeepRecipes()
		r.recipes, r.takeRecipe = file, take
	}
}

// startRecipe has the recipe that comes before the next page unpacked, if there is one.
// It returns how many tasks may be left in progress.
func (r *Reader) startRecipe() (found bool, ahead int, err error) {
	if r.recipes == nil {
		return false, 0, nil
	}
	next := &recipe{packed: recipeBuffers.get()}
	packed, found, err := r.recipes.NextRecipe(next.packed.bytes)
	if !found {
		recipeBuffers.put(next.packed)
		return false, 0, err
	}
	next.packed.bytes, next.unpacked = packed, recipeBuffers.get()
	size := container.UnpackedSize(packed)
	r.pipeline.submit(size < minThreadedRecipe, func() (err error) {
		next.content, err = container.UnpackRecipe(&next.unpacked.bytes, packed)
		return err
	}, func() error {
		r.ready = append(r.ready, finished{recipe: next})
		return nil
	})
	return true, recipesAhead(size), nil
}

func (r *Reader) handOver(next *recipe) error {
	defer recipeBuffers.put(next.packed)
	defer recipeBuffers.put(next.unpacked)
	return r.takeRecipe(next.content)
}
