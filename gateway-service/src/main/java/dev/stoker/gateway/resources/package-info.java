/** The bridge between SparkApplication objects and Stoker's topics, run by one gateway replica at a time. */
@NullMarked
package dev.stoker.gateway.resources;

import org.jspecify.annotations.NullMarked;
