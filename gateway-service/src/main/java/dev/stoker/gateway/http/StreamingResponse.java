package dev.stoker.gateway.http;

import java.util.concurrent.CompletionStage;

/** A response that is written bit by bit. Any thread may call it, and nothing blocks. */
public interface StreamingResponse {

    /** Has no effect once something was written. */
    void header(String name, String value);

    /**
     * Completes once the network has taken the bytes, and never if the reader has left. A writer that waits for it
     * holds one chunk at most, however slow its reader.
     */
    CompletionStage<Void> write(byte[] bytes);

    void end();

    /** Answers with a problem document, or cuts the connection where something was written. */
    void fail(Throwable failure);

    /** Runs once, when the response is over for whatever reason; at once if it is. */
    void onClose(Runnable cleanUp);

    /** Runs now and then on a thread that may block, each time after the caller's rights were confirmed. */
    void onHeartbeat(Runnable beat);
}
