/** Pure decisions: what to do next about one object and the application of its name. */
@NullMarked
package dev.stoker.gateway.resources.plan;

import org.jspecify.annotations.NullMarked;
