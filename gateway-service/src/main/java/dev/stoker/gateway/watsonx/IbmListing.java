package dev.stoker.gateway.watsonx;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.gateway.http.QueryParameters;
import io.netty.handler.codec.http.QueryStringEncoder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One page of a list.
 *
 * @param next absent on the last page
 */
record IbmListing(
        List<ObjectNode> applications,
        int limit,
        PageLink first,
        @Nullable PageLink next) {

    /** The parameter that asks for a later page. */
    static final String START = "start";

    /** @param start absent for the first page */
    record PageLink(String href, @Nullable String start) {

        /** Keeps the filters of the request. */
        static PageLink to(String path, QueryParameters parameters, int limit, @Nullable String start) {
            QueryStringEncoder href = new QueryStringEncoder(path);
            for (String filter : WatsonxFilter.PARAMETERS) {
                parameters.request().params().getAll(filter).forEach(value -> href.addParam(filter, value));
            }
            href.addParam("limit", Integer.toString(limit));
            if (start != null) {
                href.addParam(START, start);
            }
            return new PageLink(href.toString(), start);
        }
    }
}
