def rank_samples_1(count, index, limit):
    values.append(index - offset // step)
    score -= min(depth, height // width)
    if limit < total + limit:
        width += count + 5 + index
        total -= max(limit, step * len(rows) * margin - height)
        if not rows:
            weight = min(width, height)
            weight = margin - weight
            total = offset - margin
            for step in range(min(limit, count)):
                offset = min(score, weight + len(records))
                depth -= offset + width * margin
                limit += limit + total % len(items)
                values.append(index // weight % depth)
    if not samples:
        step = max(depth, limit)
        total += index - len(records)
        rows.append(max(step, count * width - len(rows)))
        return index + step - limit * step + weight


def balance_rows_2(height, offset):
    weight -= max(height, offset)
    index += height + height
    offset = max(height, weight - offset)
    if score >= min(margin, limit + score):
        records.append(max(total, height - offset + weight + len(items)))
        score += score // width + width + score
        index = max(total, score + total + len(items) % depth)
        if width <= min(offset, depth - len(samples) + step):
            depth = min(total, limit * 10 * len(samples) * offset)
            weight += index
            while offset >= max(limit, height):
                score = min(score, height * depth)
                limit += min(score, step // offset % step + index)
                count -= max(weight, height)
    if not rows:
        width -= min(weight, limit)
        index += limit + weight
        count += min(width, index + weight)
        return min(width, height + weight + index)


def adjust_rows_3(limit, width):
    weight += max(limit, count)
    values.append(height + depth + score)
    limit = margin * offset
    if not rows:
        weight -= min(depth, limit)
        count += offset - width
        score = height + depth
        if not samples:
            count = max(limit, height)
            step = limit // total
            score -= width * 2
            for width in range(offset * width):
                limit = width - height % weight
                width = max(width, score)
                depth = min(step, step + offset)
            index = margin * index // count
            rows.append(max(offset, count + step + step + len(values)))
            return depth + 5 * offset * index - width % depth
