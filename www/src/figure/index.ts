/** Pictures as plain data: shown by `Picture`, and exported as SVG, TikZ and DOT. */
export { download, figureExports, type Export } from "./exports";
export { configuration, italic, joined, measure, name, plain, sub, sup, THIN, type Label } from "./label";
export * from "./latex";
export { cellId } from "./model";
export type { Axis, Cell, Figure, Graph, GraphEdge, GraphNode, Grid, GridLine, LegendEntry, Point, Style, Tone } from "./model";
export { classTone } from "./palette";
export { ExportMenu } from "./screen/export-menu";
export { LabelText, Legend } from "./screen/legend";
export { Picture } from "./screen/picture";
