// The requests that package viewer answers, and their replies. This module holds types only.

/**
 * @typedef {{low: number, high: number}} Levels the stored values that become black and white
 * @typedef {{x: number, y: number}} Point
 * @typedef {{x: number, y: number, width: number, height: number, step: number}} Region
 * @typedef {{coder?: string, predictor?: string, order?: number, block?: number, bits?: number, golombM?: number}} Coding
 * @typedef {{page: number, coding: Coding}} Lesson
 * @typedef {{kind: string, text?: string, columns?: {title: string, text: boolean}[], rows?: string[][]}} Block
 * @typedef {{name: string, isHFI: boolean, exact: boolean, pages: number}} Opened
 * @typedef {{width: number, height: number, orientation: number, aspect: number}} Shape
 * @typedef {Shape & {window: Levels, fitsPNG: boolean, facts: Block[]}} Description
 * @typedef {{name: string, grade: string, bitsPerPixel: number, notes: string[], warnings: string[], blob: Blob}} Saved
 * @typedef {{low: number, high: number, count: number, length: number}} Bar
 * @typedef {{bars: Bar[], few: boolean, binned: boolean, valueLabel: string, lengthLabel: string, summary: string[]}} Chart
 * @typedef {{context: string, blocks: Block[]}} CodeTable
 * @typedef {{chart: ?Chart, report: Block[], table: ?CodeTable, residuals: ?Levels}} Analysed
 * @typedef {{text: string, value: ?number, row: ?string[], table: ?CodeTable}} Pointed
 * @typedef {{width: number, height: number, pixels: Uint8Array<ArrayBuffer>}} Painted
 */

/**
 * @typedef {object} Operations each with its request and its reply
 * @property {[object, Opened]} open
 * @property {[{page?: number}, {pages: number, more: boolean, warnings: string[]}]} count
 * @property {[object, Block[]]} facts
 * @property {[{page: number}, Description]} page
 * @property {[{page: number}, Levels]} extremes
 * @property {[{page: number, region: Region, window: Levels, residuals?: boolean, coding?: Coding}, Painted]} paint
 * @property {[{page: number} & Point, string]} value
 * @property {[{pages: number}, Saved]} encode
 * @property {[object, Saved]} decode
 * @property {[{page: number, pages: number, window?: Levels}, Saved]} png
 * @property {[Lesson & {columns: number}, Analysed]} analyse
 * @property {[Lesson & Point & {context: string}, Pointed]} point
 * @property {[Lesson, string]} tree
 * @property {[{page: number}, Block[]]} compare
 * @property {[{exercise: Record<string, string | number | boolean>, coding: Coding, columns: number}, {report: Block[], tree: string}]} solve
 */

/**
 * @typedef {{id: number, file: File}} Chosen a file, with a number by which a worker knows it again
 * @typedef {Chosen & Opened} OpenFile
 * @typedef {{wasm: WebAssembly.Module, chosen: ?Chosen, request: string, output?: "pixels" | "file"}} Question
 * @typedef {{progress: number} | {error: string} | {crash: string} | {reply: unknown}} Answer
 */

export {};
