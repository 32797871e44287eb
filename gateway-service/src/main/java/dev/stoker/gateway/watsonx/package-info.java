/** The applications APIs of IBM's watsonx.data and Analytics Engine. */
@NullMarked
package dev.stoker.gateway.watsonx;

import org.jspecify.annotations.NullMarked;
