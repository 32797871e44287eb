/** An object's status in the shape and state names of the operator whose API group it is in. */
@NullMarked
package dev.stoker.gateway.resources.status;

import org.jspecify.annotations.NullMarked;
