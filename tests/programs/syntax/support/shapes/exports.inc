(export square disc)
