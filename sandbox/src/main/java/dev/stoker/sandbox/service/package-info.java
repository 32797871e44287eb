/** The packaged services as child processes. */
@NullMarked
package dev.stoker.sandbox.service;

import org.jspecify.annotations.NullMarked;
