/** Parses YAML and JSON into one tree within fixed limits, and reads typed values from it with their path and line. */
@NullMarked
package dev.stoker.spec.document;

import org.jspecify.annotations.NullMarked;
