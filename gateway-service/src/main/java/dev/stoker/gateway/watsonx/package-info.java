/** The applications API of watsonx.data. */
@NullMarked
package dev.stoker.gateway.watsonx;

import org.jspecify.annotations.NullMarked;
