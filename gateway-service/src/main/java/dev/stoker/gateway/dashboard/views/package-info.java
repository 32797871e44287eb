/** What each page shows, worked out from the read model's records, so that the templates only lay it out. */
@NullMarked
package dev.stoker.gateway.dashboard.views;

import org.jspecify.annotations.NullMarked;
