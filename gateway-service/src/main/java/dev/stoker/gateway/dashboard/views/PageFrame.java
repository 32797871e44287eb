package dev.stoker.gateway.dashboard.views;

import org.jspecify.annotations.Nullable;

/**
 * What surrounds a page.
 *
 * @param section the kind of page, which also marks its entry in the navigation
 * @param user who is signed in
 * @param watch the stream that keeps the page up to date; absent for a page that polls or does not change
 */
public record PageFrame(
        String title,
        String section,
        @Nullable String user,
        @Nullable String watch) {

    /** Whether it shows what the read model holds, and so can be out of date. */
    public boolean showsState() {
        return !section.equals("sign-in") && !section.equals("submit") && !section.equals("problem");
    }
}
