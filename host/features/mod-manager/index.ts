export { type Previews, previewsOf } from "./previews.js";
