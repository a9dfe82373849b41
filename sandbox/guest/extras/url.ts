import { URLSearchParams } from "../url/search-params.js";
import { URL } from "../url/url.js";

link.define({ URL, URLSearchParams });
