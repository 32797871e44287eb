/** What gc stores about an application. The JSON of these records is a stored format: a renamed component keeps its stored name. */
@NullMarked
package dev.stoker.gc.lifecycle.model;

import org.jspecify.annotations.NullMarked;
