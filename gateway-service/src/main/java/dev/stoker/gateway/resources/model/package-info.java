/** A SparkApplication object as the bridge sees it. */
@NullMarked
package dev.stoker.gateway.resources.model;

import org.jspecify.annotations.NullMarked;
