/** The one immutable form that every manifest format is read into. Its JSON is a stored format. */
@NullMarked
package dev.stoker.spec;

import org.jspecify.annotations.NullMarked;
