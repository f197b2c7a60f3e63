-- What the API does to the store. Each function is one atomic step, and answers {verdict, ...}.

local function view(id)
  return cjson.encode(fields(id, 'name', 'status', 'created_at', 'started_at', 'finished_at', 'expires_at',
    'warnings', 'summary', 'cut_short'))
end

-- Another owner's solve looks exactly like none.
local function with_own(owner, id, step)
  local solve = load(id)
  if not solve or solve.owner ~= owner then return { 'missing' } end
  if solve.newer then return { 'newer' } end
  return step(solve)
end

local function read(owner, id, ...)
  local blobs = { ... }
  return with_own(owner, id, function(solve)
    local answer = { 'ok', view(id) }
    for _, blob in ipairs(blobs) do
      local skipped = blob == 'final_schedule' and solve.open
      local field = blob == 'final_schedule' and 'schedule' or blob
      table.insert(answer, not skipped and redis.call('HGET', record(id), field) or '')
    end
    return answer
  end)
end

local function next_sequence(owner)
  local newest = redis.call('ZRANGE', listing(owner, 'all'), -1, -1, 'WITHSCORES')[2]
  return math.max(microseconds(), (newest or 0) + 1)
end

local function submit(owner, id, key, max_queued, given, request, ...)
  given = cjson.decode(given)
  -- The id itself is there already if this call is repeated after its answer was lost.
  local earlier = fields(key ~= '' and redis.call('GET', idempotency(owner, key)) or id, 'fingerprint')
  if earlier.fingerprint then
    if earlier.fingerprint ~= given.fingerprint then return { 'conflict' } end
    return read(owner, earlier.id, 'final_schedule')
  end
  if redis.call('ZCARD', QUEUED) >= tonumber(max_queued) then return { 'full' } end

  local solve = { id = id, owner = owner, sequence = next_sequence(owner) }
  put(id, 'format', FORMAT, 'owner', owner, 'sequence', solve.sequence, 'created_at', now(),
    'request', request, 'deaths', 0, 'spent', 0)
  for name, value in pairs(given) do put(id, name, value) end
  if key ~= '' then
    redis.call('SET', idempotency(owner, key), id)
    put(id, 'idempotency', idempotency(owner, key))
  end
  redis.call('ZADD', listing(owner, 'all'), solve.sequence, id)
  enqueue(solve, 'RPUSH', ...)
  count('submitted')
  return { 'ok', view(id), '' }
end

local function stop(owner, id)
  return with_own(owner, id, function(solve)
    if solve.status == 'queued' then cut_short(solve, 'stopped') end
    if solve.status == 'running' then put(id, 'stop', 1) end
    ring(solve)
    return { 'ok' }
  end)
end

local function delete(owner, id)
  return with_own(owner, id, function(solve)
    withdraw(solve)
    unlist(owner, solve.status, id)
    redis.call('UNLINK', record(id), solve.idempotency or record(id))
    ring(solve)
    redis.call('PUBLISH', DONE_CHANNEL, id)
    return { 'ok' }
  end)
end

local function page(owner, status, before, limit)
  unlist_expired()
  limit = tonumber(limit)
  local found = redis.call('ZRANGE', listing(owner, status), '(' .. before, 0, 'BYSCORE', 'REV',
    'LIMIT', 0, limit + 1)
  local answer = { 'ok', #found > limit and redis.call('ZSCORE', listing(owner, status), found[limit]) or '' }
  for index = 1, math.min(#found, limit) do
    local solve = load(found[index])
    if solve and not solve.newer then table.insert(answer, view(solve.id)) end
  end
  return answer
end

local function statistics()
  local totals = {}
  local running = redis.call('ZCARD', LEASES) - redis.call('ZINTERCARD', 2, LEASES, QUEUED)
  for name, bounds in pairs(BUCKETS) do
    for _, bound in ipairs({ 'sum', '+Inf', unpack(bounds) }) do totals[name .. ':' .. bound] = '0' end
  end
  local stored = redis.call('HGETALL', METRICS)
  for index = 1, #stored, 2 do totals[stored[index]] = stored[index + 1] end
  local workers = redis.call('ZCOUNT', WORKERS, now(), '+inf')
  return { 'ok', redis.call('ZCARD', QUEUED), running, workers, cjson.encode(totals) }
end
