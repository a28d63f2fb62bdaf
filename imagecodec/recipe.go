package imagecodec

import (
	"fmt"

	"github.com/imghuff/imghuff/imagecodec/internal/container"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/access"
)

// Recipe records go through the pipeline as pieces do. Package access is the way to them.

// inPlace reports whether a recipe record is better packed or unpacked at once. Behind other
// work, even a small one takes a thread, as that bounds how many can be waiting.
func inPlace(p *pipeline, size int) bool {
	const worthAThread = 32 << 10
	return p.threads == 1 || size < worthAThread && len(p.queue) == 0
}

func (w *Writer) writeRecipe(content []byte) error {
	if len(content) > access.MaxRecipeBytes {
		return w.fail(raster.LimitError(fmt.Sprintf("a part of a recipe is over the limit of %d bytes", access.MaxRecipeBytes)))
	}
	if err := w.endRun(); err != nil {
		return err
	}
	held, packed := recipeBuffers.get(), recipeBuffers.get()
	now := inPlace(&w.pipeline, len(content))
	if !now {
		held.bytes = append(held.bytes, content...)
		content = held.bytes
	}
	w.pipeline.submit(now, func() error {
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
	r.pipeline.submit(inPlace(&r.pipeline, len(packed)), func() (err error) {
		next.content, err = container.UnpackRecipe(&next.unpacked.bytes, packed)
		return err
	}, func() error {
		r.ready = append(r.ready, finished{recipe: next})
		return nil
	})
	return true, recipesAhead(container.MaxUnpackedSize(packed)), nil
}

func (r *Reader) handOver(next *recipe) error {
	defer recipeBuffers.put(next.packed)
	defer recipeBuffers.put(next.unpacked)
	return r.takeRecipe(next.content)
}
