/** Reads the application payloads of watsonx.data. */
@NullMarked
package dev.stoker.spec.watsonx;

import org.jspecify.annotations.NullMarked;
