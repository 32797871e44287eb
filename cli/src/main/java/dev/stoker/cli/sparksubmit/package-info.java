/** Turns a spark-submit command line into a manifest. */
@NullMarked
package dev.stoker.cli.sparksubmit;

import org.jspecify.annotations.NullMarked;
