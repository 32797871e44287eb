/** The records on Stoker's topics. Their JSON is a public, stored format: add fields, never change or remove one. */
@NullMarked
package dev.stoker.events;

import org.jspecify.annotations.NullMarked;
