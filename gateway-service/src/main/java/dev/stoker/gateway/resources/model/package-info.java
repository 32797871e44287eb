/** Custom resource objects, as read from the API server. */
@NullMarked
package dev.stoker.gateway.resources.model;

import org.jspecify.annotations.NullMarked;
