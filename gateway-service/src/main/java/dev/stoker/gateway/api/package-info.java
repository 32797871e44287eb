/** The routes under /api/v1 that answer with one document. */
@NullMarked
package dev.stoker.gateway.api;

import org.jspecify.annotations.NullMarked;
